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
  - pooch>=1.8
  - requests>=2.31
  - scipy>=1.16
  - tqdm>=4.66
  - urllib3>=1.26.18
  - pip
  - pip:
      - --editable .
