# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/panelkit/panelkit,sim-spi.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: SPI controller of panelkit's virtual board

maintainers:
  - The panelkit project <panelkit@example.org>

description:
  It has one chip select, and a transfer takes its time on the wire.

allOf:
  - $ref: /schemas/spi/spi-controller.yaml#

properties:
  compatible:
    const: panelkit,sim-spi

  panelkit,max-transfer:
    $ref: /schemas/types.yaml#/definitions/uint32
    default: 65536
    description: The longest transfer, in bytes.

  panelkit,no-9-bit-words:
    type: boolean
    description: Words have 8 or 16 bits.

  panelkit,no-miso:
    type: boolean
    description: MISO is not wired, and reads as ones.

  panelkit,replies:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    description:
      Fixed answers to reads, each a command, a count of 0 to 8, and that many
      bytes. Any other read returns what was last written with that command.

required:
  - compatible

unevaluatedProperties: false

examples:
  - |
    spi {
        compatible = "panelkit,sim-spi";
        #address-cells = <1>;
        #size-cells = <0>;
        panelkit,replies = /bits/ 8 <0x0a 1 0x08>;
    };
...
