#pragma once

#include <string>

namespace CLI {
class App;
}

namespace ltlpath::cli {

/// The manual page, in roff, from the commands and their flags.
std::string manual_page(const CLI::App& program);

}  // namespace ltlpath::cli
