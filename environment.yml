# The conda route, and the one for Windows. From this folder:
#   conda env create -f environment.yml
#   conda activate climate-memoranda
#   memoranda lab notebooks
name: climate-memoranda
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - ipykernel>=6.17.1
  - ipython>=7.34
  - ipywidgets>=7.7.1
  - jupyter_client>=7.4.9
  - jupyterlab>=3.6
  - matplotlib>=3.10
  - nbclient>=0.7.4
  - nbformat>=5.7
  - numpy>=2.1.3
  - openpyxl>=3.1
  - pandas>=2.2.3
  - platformdirs>=2.5
  - requests>=2.31
  - scipy>=1.16
  - tqdm>=4.66
  - urllib3>=1.26.18
  # Only the tests need these.
  - cftime>=1.6
  - hatchling>=1.27
  - metpy>=1.7
  - mypy>=1.15
  - nbval>=0.11
  - pooch>=1.8
  - pytest>=8,<9.1
  - pytest-xdist>=3.6
  - ruff>=0.12
  - statsmodels>=0.14
  # MetPy brings in sqlite, and an old build of that overwrites the library that Python uses.
  - sqlite>=3.40
  - pip
  - pip:
      - --editable .
