# Builds the book on the public files and publishes it. In the repository's settings, set the source
# of Pages to "GitHub Actions". For a site with no solutions, set the repository variable BOOK_ARGS
# to --student. A download that fails does not stop the build: the site says which one did.
name: Publish the book

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    runs-on: ubuntu-latest
    outputs:
      launch: ${{ steps.buttons.outputs.launch }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
          cache: pip
      # The downloads go to the runner's data directory, outside the folder that is published.
      - run: make book ARGS="--fetch $BOOK_ARGS"
        env:
          BOOK_ARGS: ${{ vars.BOOK_ARGS }}
      - run: .venv/bin/credit-book check
      - id: buttons
        run: |
          if grep -qs "/blob/gh-notebooks/" _build/html/*.html; then
            echo "launch=true" >> "$GITHUB_OUTPUT"
          fi
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5

  # The Colab and Binder buttons open the site's notebooks from the branch gh-notebooks, which this
  # job replaces. It runs only if _config.yml names the repository.
  notebooks:
    needs: build
    if: needs.build.outputs.launch == 'true'
    runs-on: ubuntu-latest
    permissions:
      actions: read
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
    steps:
      - run: gh run download "$GITHUB_RUN_ID" --repo "$GITHUB_REPOSITORY" --name github-pages
      - run: |
          tar -xf artifact.tar ./notebooks
          cd notebooks
          echo python-3.11 > runtime.txt
          git init --quiet --initial-branch gh-notebooks
          git add .
          git -c user.name="github-actions[bot]" \
            -c user.email="41898282+github-actions[bot]@users.noreply.github.com" \
            commit --quiet --message "The notebooks of $GITHUB_SHA"
          gh auth setup-git
          git push --force "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" gh-notebooks
