# All that fddisim needs to be built and tested, for systems without Debian 12 or without root:
#
#   conda env create -f environment.yml && conda activate fddisim
name: fddisim
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The program
  - cxx-compiler
  - cmake >=3.25
  - ninja
  - cli11
  - fmt
  - libboost-devel
  - libhwy
  - libiconv
  - libpcap
  - libutf8proc
  - nlohmann_json
  - openmpi
  - pugixml
  - spdlog >=1.15  # older ones bring a copy of fmt that clashes with the one above
  - tbb-devel
  - yaml-cpp
  - zlib
  # The Python package
  - python >=3.10
  - pip
  - pybind11
  - scikit-build-core
  # The tests and the notebook
  - doctest
  - ipykernel
  - matplotlib-base
  - nbclient
  - numpy
  - pandas
  - pytest
  - pyyaml
