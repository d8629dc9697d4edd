#include "ltlpath/cli.hpp"

int main(int argc, char** argv) { return ltlpath::run_command_line(argc, argv); }
