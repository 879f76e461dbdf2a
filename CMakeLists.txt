cmake_minimum_required(VERSION 3.18...4.0)
project(rdkit_bib2aug LANGUAGES CXX)

option(BIB2AUG_WERROR "Treat compiler warnings as errors" OFF)

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS rdkit_bib2aug/native/bindings.cpp)
target_compile_features(_core PRIVATE cxx_std_17)
# Fused multiply-adds would round differently on ARM, and the cut into shares must be the same.
target_compile_options(_core PRIVATE -ffp-contract=off)
target_compile_options(_core PRIVATE -Wall -Wextra $<$<BOOL:${BIB2AUG_WERROR}>:-Werror>)
target_link_libraries(_core PRIVATE Threads::Threads)

install(TARGETS _core LIBRARY DESTINATION rdkit_bib2aug)
install(FILES data/known_compounds.csv DESTINATION rdkit_bib2aug/data)
