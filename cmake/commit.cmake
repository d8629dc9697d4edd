# Runs at every build, and rewrites OUTPUT only when the commit has changed.
execute_process(COMMAND git rev-parse --short=12 HEAD WORKING_DIRECTORY ${SOURCE}
                OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
execute_process(COMMAND git status --porcelain -- CMakeLists.txt cmake include lib algorithms checking generators bench cli
                WORKING_DIRECTORY ${SOURCE} OUTPUT_VARIABLE changes ERROR_QUIET)
if(NOT commit)
  set(commit unknown)
elseif(changes)
  string(APPEND commit -modified)
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT "#define LTLPATH_COMMIT \"${commit}\"\n")
