# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/panelkit/panelkit,sim-i2c.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: I2C adapter of panelkit's virtual board

maintainers:
  - The panelkit project <panelkit@example.org>

description:
  Every address answers, with what the guest has written to the device's reply
  attribute.

allOf:
  - $ref: /schemas/i2c/i2c-controller.yaml#

properties:
  compatible:
    const: panelkit,sim-i2c

required:
  - compatible

unevaluatedProperties: false

examples:
  - |
    i2c {
        compatible = "panelkit,sim-i2c";
        #address-cells = <1>;
        #size-cells = <0>;
    };
...
