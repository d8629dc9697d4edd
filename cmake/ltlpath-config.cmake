include(${CMAKE_CURRENT_LIST_DIR}/linked-dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/ltlpath-targets.cmake)
