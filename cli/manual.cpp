#include "cli/manual.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "bench/harness/build_info.hpp"

namespace ltlpath::cli {
namespace {

std::string roff(std::string_view text) {
  std::string result = "\\&";
  for (const char c : text)
    result += c == '-' ? "\\-" : c == '\\' ? "\\e" : c == '\n' ? "\n\\&" : std::string(1, c);
  return result;
}

void describe_command(const CLI::App& command, const std::string& name, std::string& page) {
  page += fmt::format(".SS {}\n{}.\n", name, roff(command.get_description()));
  for (const CLI::Option* option : command.get_options()) {
    if (option == command.get_help_ptr()) continue;
    page += fmt::format(".TP\n\\fB{}\\fR {}\n{}\n", roff(option->get_name(false, true)),
                        option->get_expected() == 0 ? "" : roff(option->get_type_name()),
                        roff(option->get_description()));
  }
  if (!command.get_footer().empty())
    page += fmt::format(".PP\n.nf\n{}\n.fi\n", roff(command.get_footer()));
  for (const CLI::App* inner : command.get_subcommands({})) {
    if (!inner->get_group().empty()) describe_command(*inner, name + " " + inner->get_name(), page);
  }
}

}  // namespace

std::string manual_page(const CLI::App& program) {
  std::string page = fmt::format(
      ".TH LTLPATH 1 \"\" \"ltlpath {}\"\n.SH NAME\nltlpath \\- check finite traces against "
      "temporal logic\n"
      ".SH SYNOPSIS\n.B ltlpath\n.I command\n[options]\n.SH COMMANDS\n",
      bench::build_info().version);
  describe_command(program, "ltlpath", page);
  return page +
         ".SH SEE ALSO\nThe formula language and the trace formats are in share/doc/ltlpath.\n";
}

}  // namespace ltlpath::cli
