# Everything that is needed to build, install and test the package, but for a JDK and Maven.
name: punctum
channels:
  - conda-forge
dependencies:
  - python=3.12
  - pip
  - hatchling
  - numpy
  - pandas
  - pyarrow
  - pyspark=4.1
  - tqdm
  - matplotlib-base
  - xarray
  # The checks and the tests
  - ruff
  - mypy
  - pytest
  - h5py
  - polars
  # The notebooks
  - ipykernel
  - nbclient
