# The conda route, and the one for Windows. From this folder:
#   conda env create -f environment.yml
#   conda activate climate-memoranda
#   memoranda lab notebooks
name: climate-memoranda
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - ipykernel>=6.29
  - ipython>=8.20
  - ipywidgets>=8.1
  - jupyter_client>=8.6
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - nbclient>=0.10
  - nbformat>=5.10
  - numpy>=2.2
  - openpyxl>=3.1
  - pandas>=3.0
  - pooch>=1.8
  - requests>=2.32
  - scipy>=1.15
  - tqdm>=4.66
  - pip
  - pip:
      - --editable .
