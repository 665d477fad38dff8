# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/input/touchscreen/parade,tma525b.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Parade TMA525B capacitive touch controller

maintainers:
  - The panelkit project <panelkit@example.org>

allOf:
  - $ref: /schemas/input/touchscreen/touchscreen.yaml#

properties:
  compatible:
    const: parade,tma525b

  reg:
    maxItems: 1

  interrupts:
    maxItems: 1
    description: EINT, which falls when there is a report.

  vcc-supply:
    description: 2.8 to 3.3 V.

  reset-gpios:
    maxItems: 1
    description: RST, active low.

  wakeup-source: true

required:
  - compatible
  - reg
  - interrupts
  - vcc-supply

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/interrupt-controller/irq.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        touchscreen@24 {
            compatible = "parade,tma525b";
            reg = <0x24>;
            interrupt-parent = <&gpio>;
            interrupts = <40 IRQ_TYPE_EDGE_FALLING>;
            reset-gpios = <&gpio 41 GPIO_ACTIVE_LOW>;
            touchscreen-size-x = <454>;
            touchscreen-size-y = <454>;
            vcc-supply = <&reg_ctp>;
        };
    };
...
