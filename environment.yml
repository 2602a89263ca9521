# conda env create -f environment.yml, from this folder.
# Conda supplies Python; pip supplies the whole pinned set, as `make test` does.
name: credit-book
channels: [conda-forge]
dependencies:
  - python>=3.11,<3.14
  - pip
  - pip:
      - -r requirements.txt
      - -e .[trace,cluster,test]
