name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-24.04
    # .ci/run installs Chromium with apt, which on Ubuntu would give a snap. So it runs on Debian.
    container:
      image: node:20-bookworm
      options: --init --shm-size=1g
    timeout-minutes: 40
    env:
      LANG: C.UTF-8
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - name: Install a JDK and Maven
        run: apt-get update -qq && apt-get install -qq --no-install-recommends openjdk-17-jdk-headless maven
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - uses: actions/cache@v4
        with:
          path: /root/.m2/repository
          key: maven-${{ hashFiles('pom.xml') }}
      - run: .ci/run

  # Runs the integration tests against Apache Kafka's own image. This job has no container of its
  # own, so that the runner's Docker engine is within reach. With seedplex.docker.required, the tests
  # fail without Docker instead of falling back to the embedded broker.
  testcontainers:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      # The other job runs the unit tests, and ConsoleIT, which needs Debian's Chromium.
      - run: >-
          mvn --batch-mode --no-transfer-progress -Dquick verify
          -Dtest=none -Dsurefire.failIfNoSpecifiedTests=false '-Dit.test=*IT,!ConsoleIT'
          -Dseedplex.docker.required=true
