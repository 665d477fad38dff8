# SPDX-License-Identifier: MIT
panels:
  image: debian:12
  parallel: 2
  variables:
    PANELKIT_CACHE: $CI_PROJECT_DIR/.cache/panelkit
    CCACHE_DIR: $CI_PROJECT_DIR/.cache/ccache
  cache:
    key: panelkit
    when: always
    paths: [.cache]
  script:
    - apt-get update && apt-get install -y make
    - make build
    - build/bin/panelsim run --strict --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --out report
  artifacts:
    when: always
    paths: [report]
    reports:
      junit: report/junit.xml
