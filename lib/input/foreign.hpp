// Formats that people bring and that are not read. Each function throws an Error that names the
// format and a way to convert it, if `head` starts such a file.
#pragma once

#include <string_view>

namespace ltlpath {

void refuse_foreign_binary(std::string_view head);
/// After decoding.
void refuse_foreign_text(std::string_view head);

}  // namespace ltlpath
