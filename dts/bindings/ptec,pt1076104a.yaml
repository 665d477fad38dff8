# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/ptec,pt1076104a.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: P-TEC PT1076104A 10.4" 1024x768 LVDS panel

maintainers:
  - The panelkit project <panelkit@example.org>

description: |
  A TFT module with an LED converter, which a pwm-backlight node describes, and
  a USB touch screen, which needs no node.

  Each strap pin is either driven by a GPIO, whose active state is a high level
  at the module, or soldered. The level of a soldered pin may be given, and must
  then agree with the settings.

properties:
  compatible:
    const: ptec,pt1076104a

  vcc-supply:
    description: Logic supply, 3.0 to 3.6 V.

  data-mapping:
    enum: [jeida-18, jeida-24, vesa-24]
    description:
      No pin chooses between the two 24-bit mappings. The module is assumed to
      take vesa-24.

  flip-horizontal:
    type: boolean
    description: Scan right to left. Only together with flip-vertical.

  flip-vertical:
    type: boolean
    description: Scan bottom to top. Only together with flip-horizontal.

  sel68-gpios:
    maxItems: 1
    description: SEL6/8. High selects 6 bits.

  ptec,sel68-level:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]
    description: The level to which SEL6/8 is soldered.

  rpfi-gpios:
    maxItems: 1
    description: RPFI. High turns the picture by 180 degrees.

  ptec,rpfi-level:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]
    description: The level to which RPFI is soldered.

  backlight: true
  label: true
  panel-timing: true
  port: true
  rotation: true

dependencies:
  flip-horizontal: [flip-vertical]
  flip-vertical: [flip-horizontal]

required:
  - compatible
  - vcc-supply
  - data-mapping
  - port

allOf:
  - $ref: /schemas/display/lvds.yaml#
  - $ref: /schemas/display/panel/panel-common.yaml#
  - not:
      required:
        - sel68-gpios
        - ptec,sel68-level
  - not:
      required:
        - rpfi-gpios
        - ptec,rpfi-level
  - if:
      required:
        - flip-horizontal
        - flip-vertical
    then:
      properties:
        rotation:
          enum: [0, 90, 270]

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "ptec,pt1076104a";
        backlight = <&backlight>;
        data-mapping = "vesa-24";
        flip-horizontal;
        flip-vertical;
        rpfi-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;
        vcc-supply = <&reg_vcc>;
        ptec,sel68-level = <0>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };
...
