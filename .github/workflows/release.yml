# Builds the gem on each platform and tries it there. It publishes nothing: the gems are kept as the run's artifacts.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  gem:
    name: ${{ matrix.platform }}
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: x86_64-linux, runner: ubuntu-24.04 }
          - { platform: aarch64-linux, runner: ubuntu-24.04-arm }
          - { platform: x86_64-darwin, runner: macos-15-intel }
          - { platform: arm64-darwin, runner: macos-15 }
          - { platform: x64-mingw-ucrt, runner: windows-2025 }
    defaults:
      run:
        shell: bash
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      # The gem carries this Node.
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - uses: ruby/setup-ruby@v1
        with:
          ruby-version: "3.4"
      - run: npm ci
      - run: npm run package:gem
      - name: Install it through a Gemfile, and build a program
        run: |
          gem install --local --no-document pkg/gloss-lang-*-${{ matrix.platform }}.gem
          cd "$(mktemp -d)"
          bundle init && echo 'gem "gloss-lang"' >> Gemfile
          bundle install --local
          bundle exec gloss init
          bundle exec gloss build
          ruby app.rb | grep 'Hello, Gloss!'
          bundle exec ruby -e 'require "gloss/setup"; require "./app"' | grep 'Hello, Gloss!'
      - uses: actions/upload-artifact@v4
        with:
          name: gloss-lang-${{ matrix.platform }}
          # One job keeps the plain gem as well.
          path: ${{ matrix.platform == 'x86_64-linux' && 'pkg/*.gem' || format('pkg/*-{0}.gem', matrix.platform) }}
          if-no-files-found: error
