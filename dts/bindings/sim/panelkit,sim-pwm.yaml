# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/panelkit/panelkit,sim-pwm.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: PWM controller of panelkit's virtual board

maintainers:
  - The panelkit project <panelkit@example.org>

description:
  Its output reaches the backlight's dimming input.

properties:
  compatible:
    const: panelkit,sim-pwm

  "#pwm-cells":
    const: 3

required:
  - compatible
  - "#pwm-cells"

additionalProperties: false

examples:
  - |
    pwm {
        compatible = "panelkit,sim-pwm";
        #pwm-cells = <3>;
    };
...
