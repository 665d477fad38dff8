# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/kingtech,pv035hv.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Kingtech PV035HV 3.5" 320x480 TFT panel

maintainers:
  - The panelkit project <panelkit@example.org>

description: |
  A module with an Ilitek ILI9488. The node's place and properties select the
  interface, and IM2:0 must match it.

    child of an SPI controller, with dc-gpios     4-line SPI        111
    child of an SPI controller, without           3-line SPI        101
    either, with a port                           RGB, SPI set-up   as above
    not on a bus, with 8, 9, 16 or 18 db-gpios    8080              011, 001, 010, 000

properties:
  compatible:
    const: kingtech,pv035hv

  reg:
    maxItems: 1

  iovcc-supply:
    description: Interface supply, 1.65 to 3.3 V.

  vci-supply:
    description: Analogue supply, 2.5 to 3.3 V.

  reset-gpios:
    maxItems: 1
    description:
      RESET, active low. On SPI it may be left out if the board resets the
      module at power-on.

  im-gpios:
    description: The interface straps, unless they are soldered.
    items:
      - description: IM0
      - description: IM1
      - description: IM2

  dc-gpios:
    maxItems: 1
    description: RS, high for data.

  db-gpios:
    description: The data lines, from DB0 upwards.
    minItems: 8
    maxItems: 18
    oneOf:
      - minItems: 8
        maxItems: 9
      - minItems: 16
        maxItems: 16
      - minItems: 18
        maxItems: 18

  wr-gpios:
    maxItems: 1
    description: WR, active low.

  rd-gpios:
    maxItems: 1
    description: RD, active low. Without it, the board ties RD high.

  cs-gpios:
    maxItems: 1
    description: CS, active low. Without it, the board ties CS low.

  format:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [r5g6b5, r6x2g6x2b6x2]
    default: r6x2g6x2b6x2
    description:
      The format of the pixels. r5g6b5 is for 16-bit RGB, and for an 8080 bus of
      8 or 16 bits.

  firmware-name:
    maxItems: 1
    description:
      The vendor's init commands, such as gamma and VCOM, as a MIPI DBI command
      file.

  spi-max-frequency:
    maximum: 20000000

  write-only:
    type: boolean
    description: SDO is not wired.

  spi-3wire: true
  spi-cpha: true
  spi-cpol: true
  backlight: true
  label: true
  panel-timing: true
  port: true
  rotation: true

dependencies:
  panel-timing: [port]
  spi-cpha: [spi-cpol]
  spi-cpol: [spi-cpha]

required:
  - compatible
  - iovcc-supply
  - vci-supply

allOf:
  - $ref: /schemas/display/panel/panel-common.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - if:
      required:
        - db-gpios
    then:
      properties:
        reg: false
        port: false
        spi-max-frequency: false
      required:
        - dc-gpios
        - reset-gpios
        - wr-gpios
    else:
      properties:
        cs-gpios: false
        rd-gpios: false
        wr-gpios: false
      required:
        - reg
  - if:
      not:
        anyOf:
          - required: [db-gpios]
          - required: [port]
    then:
      properties:
        format:
          const: r6x2g6x2b6x2
  - if:
      properties:
        format:
          const: r5g6b5
      required:
        - format
    then:
      properties:
        db-gpios:
          oneOf:
            - minItems: 8
              maxItems: 8
            - minItems: 16
              maxItems: 16
  - if:
      not:
        required:
          - dc-gpios
    then:
      properties:
        spi-max-frequency:
          maximum: 15151515

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        panel@0 {
            compatible = "kingtech,pv035hv";
            reg = <0>;
            backlight = <&backlight>;
            dc-gpios = <&gpio 9 GPIO_ACTIVE_HIGH>;
            firmware-name = "pv035hv-init.bin";
            iovcc-supply = <&reg_iovcc>;
            reset-gpios = <&gpio 1 GPIO_ACTIVE_LOW>;
            rotation = <90>;
            spi-max-frequency = <20000000>;
            vci-supply = <&reg_vci>;
            write-only;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "kingtech,pv035hv";
        db-gpios = <&gpio 16 GPIO_ACTIVE_HIGH>, <&gpio 17 GPIO_ACTIVE_HIGH>,
                   <&gpio 18 GPIO_ACTIVE_HIGH>, <&gpio 19 GPIO_ACTIVE_HIGH>,
                   <&gpio 20 GPIO_ACTIVE_HIGH>, <&gpio 21 GPIO_ACTIVE_HIGH>,
                   <&gpio 22 GPIO_ACTIVE_HIGH>, <&gpio 23 GPIO_ACTIVE_HIGH>;
        dc-gpios = <&gpio 9 GPIO_ACTIVE_HIGH>;
        format = "r5g6b5";
        iovcc-supply = <&reg_iovcc>;
        reset-gpios = <&gpio 1 GPIO_ACTIVE_LOW>;
        vci-supply = <&reg_vci>;
        wr-gpios = <&gpio 10 GPIO_ACTIVE_LOW>;
    };
...
