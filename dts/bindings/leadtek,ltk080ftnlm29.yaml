# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/leadtek,ltk080ftnlm29.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Leadtek LTK080FTNLM29 8" 1024x768 LVDS panel

maintainers:
  - The panelkit project <panelkit@example.org>

description: |
  A TFT module for which the board makes the bias voltages and the LED current.

  Each strap pin is either driven by a GPIO, whose active state is a high level
  at the module, or soldered. The level of a soldered pin may be given, and must
  then agree with the settings.

properties:
  compatible:
    const: leadtek,ltk080ftnlm29

  vdd-supply:
    description: Logic supply, 3.0 to 3.4 V.

  avdd-supply:
    description: Analogue supply, 9.9 to 10.1 V.

  vgh-supply:
    description: Gate-on voltage, 18.6 to 19.2 V.

  vgl-supply:
    description: Gate-off voltage, -7.5 to -8.1 V, described by its magnitude.

  vcom-supply:
    description: Common voltage, 3.5 to 3.7 V.

  data-mapping:
    enum: [jeida-18, vesa-24]

  flip-horizontal:
    type: boolean
    description: Scan right to left.

  flip-vertical:
    type: boolean
    description: Scan bottom to top.

  leadtek,cabc-mode:
    $ref: /schemas/types.yaml#/definitions/string
    enum: ["off", ui, still, moving]
    default: "off"
    description:
      Content adaptive backlight control. Unless it is off, the module's DIMO
      output must be wired to the dimming input of the LED driver.

  reset-gpios:
    maxItems: 1
    description: RESET, active low.

  standby-gpios:
    maxItems: 1
    description: STBYB, active low.

  selb-gpios:
    maxItems: 1
    description: SELB. High selects 6 bits.

  leadtek,selb-level:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]
    description: The level to which SELB is soldered.

  shlr-gpios:
    maxItems: 1
    description: SHLR. High scans left to right.

  leadtek,shlr-level:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]
    description: The level to which SHLR is soldered.

  updn-gpios:
    maxItems: 1
    description: UPDN. Low scans top to bottom.

  leadtek,updn-level:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]
    description: The level to which UPDN is soldered.

  cabcen0-gpios:
    maxItems: 1
    description: CABCEN0. High for the CABC modes ui and moving.

  leadtek,cabcen0-level:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]
    description: The level to which CABCEN0 is soldered.

  cabcen1-gpios:
    maxItems: 1
    description: CABCEN1. High for the CABC modes still and moving.

  leadtek,cabcen1-level:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]
    description: The level to which CABCEN1 is soldered.

  backlight: true
  label: true
  panel-timing: true
  port: true
  rotation: true

required:
  - compatible
  - vdd-supply
  - avdd-supply
  - vgh-supply
  - vgl-supply
  - vcom-supply
  - data-mapping
  - port

allOf:
  - $ref: /schemas/display/lvds.yaml#
  - $ref: /schemas/display/panel/panel-common.yaml#
  - not:
      required:
        - selb-gpios
        - leadtek,selb-level
  - not:
      required:
        - shlr-gpios
        - leadtek,shlr-level
  - not:
      required:
        - updn-gpios
        - leadtek,updn-level
  - not:
      required:
        - cabcen0-gpios
        - leadtek,cabcen0-level
  - not:
      required:
        - cabcen1-gpios
        - leadtek,cabcen1-level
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
        compatible = "leadtek,ltk080ftnlm29";
        avdd-supply = <&reg_avdd>;
        backlight = <&backlight>;
        data-mapping = "vesa-24";
        flip-horizontal;
        reset-gpios = <&gpio 1 GPIO_ACTIVE_LOW>;
        shlr-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;
        standby-gpios = <&gpio 2 GPIO_ACTIVE_LOW>;
        vcom-supply = <&reg_vcom>;
        vdd-supply = <&reg_vdd>;
        vgh-supply = <&reg_vgh>;
        vgl-supply = <&reg_vgl>;
        leadtek,selb-level = <0>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };
...
