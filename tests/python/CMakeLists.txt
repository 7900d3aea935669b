# The Python package in src/python, on the library of this tree. scripts/test names the interpreter.
set(PFLOW_PYTHON "" CACHE STRING "A Python with the packages of tests/python/requirements.txt")

if(PFLOW_PYTHON AND NOT PFLOW_SANITIZE AND NOT PFLOW_FUZZ)
  add_test(NAME python COMMAND "${PFLOW_PYTHON}" -m pytest -q -p no:cacheprovider
           "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(python PROPERTIES TIMEOUT 600 COST 100
                       ENVIRONMENT "PFLOW_LIBRARY=$<TARGET_FILE:pflow_shared>")
endif()
