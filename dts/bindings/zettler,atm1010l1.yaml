# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/zettler,atm1010l1.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Zettler ATM1010L1 10.1" 1280x800 LVDS panel

maintainers:
  - The panelkit project <panelkit@example.org>

description: |
  A TFT module with an LED converter, which a pwm-backlight node describes. In a
  panel-timing node, the pulse and the back porch must add up to 88 pixels and
  to 23 lines.

  Each strap pin is either driven by a GPIO, whose active state is a high level
  at the module, or soldered. The level of a soldered pin may be given, and must
  then agree with the settings.

properties:
  compatible:
    const: zettler,atm1010l1

  vdd-supply:
    description: Logic supply, 3.0 to 3.6 V.

  data-mapping:
    enum: [jeida-18, jeida-24, vesa-24]

  lvbit-gpios:
    maxItems: 1
    description: LVBIT. High selects 8 bits.

  zettler,lvbit-level:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]
    description: The level to which LVBIT is soldered.

  lvfmt-gpios:
    maxItems: 1
    description: LVFMT. With 8 bits, high selects VESA and low JEIDA.

  zettler,lvfmt-level:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]
    description: The level to which LVFMT is soldered.

  backlight: true
  label: true
  panel-timing: true
  port: true
  rotation: true

required:
  - compatible
  - vdd-supply
  - data-mapping
  - port

allOf:
  - $ref: /schemas/display/lvds.yaml#
  - $ref: /schemas/display/panel/panel-common.yaml#
  - not:
      required:
        - lvbit-gpios
        - zettler,lvbit-level
  - not:
      required:
        - lvfmt-gpios
        - zettler,lvfmt-level

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "zettler,atm1010l1";
        backlight = <&backlight>;
        data-mapping = "jeida-24";
        lvfmt-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;
        vdd-supply = <&reg_vdd>;
        zettler,lvbit-level = <1>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };
...
