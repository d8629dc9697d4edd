#include "lib/input/live_start.hpp"

#include "lib/input/csv/csv.hpp"
#include "lib/input/events/events.hpp"
#include "lib/input/lines.hpp"
#include "lib/input/vcd/vcd.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

/// From the first line that starts as JSON does, or nothing.
std::string_view from_first_object(std::string_view head) {
  for (; !head.empty(); head.remove_prefix(first_line(head).size())) {
    const std::string_view line = without_leading_space(first_line(head));
    if (line.starts_with('{')) break;
    if (!line.starts_with('[')) continue;
    const std::string_view inside = without_leading_space(line.substr(1));
    if (inside.empty() || inside.starts_with('{')) break;
  }
  return head;
}

}  // namespace

void await_format(Source& source, std::span<const std::string> wanted, const ReadOptions& options) {
  const auto is_plain = [&] {
    if (count_rows(source.whole_lines(), 1) == 0) return false;
    if (is_event_log(source)) return true;
    const std::string_view head = source.whole_lines();
    if (is_vcd(head) || without_leading_space(head).starts_with("<?xml")) return true;
    const std::string_view json = from_first_object(head);
    return json.empty() ? shows_csv_layout(head, wanted, options.load.decimal)
                        : json.find('}') != std::string_view::npos;
  };
  while (!is_plain() && source.await_more()) {
  }
}

}  // namespace ltlpath
