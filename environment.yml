# Create it from the checkout's root: conda env create -f environment.yml
name: xling
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      # pyproject.toml is the one list of dependencies.
      - --editable .[cluster]
