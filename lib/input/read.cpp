#include "lib/input/read.hpp"

#include <fmt/format.h>

#include "lib/input/csv/csv.hpp"
#include "lib/input/foreign.hpp"
#include "lib/input/json/json.hpp"
#include "lib/input/packed/packed.hpp"
#include "lib/input/vcd/vcd.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {

std::string display_name(const std::string& path) {
  return path == "-" ? "standard input" : printable(path);
}

Recording read_trace(Source& source, std::span<const Atom> atoms, const ReadOptions& options) {
  const parallel::ThreadScope threads(options.load.threads);
  const auto refuse_clock = [&] {
    if (!options.load.clock.empty()) throw Error("--clock is for VCD files, and this is not one");
  };
  if (is_packed(source.peek(kSniffedBytes))) {
    refuse_clock();
    return read_packed(source, atoms, options);
  }
  refuse_foreign_binary(source.peek(kSniffedBytes));
  source.decode_text();
  if (is_vcd(source.peek(kSniffedBytes))) return read_vcd(source, atoms, options);
  refuse_foreign_text(source.peek(kSniffedBytes));
  refuse_clock();
  if (const std::optional<JsonLayout> layout = find_json(source)) {
    return read_json(source, *layout, atoms, options);
  }
  return read_csv(source, atoms, options);
}

Recording read_trace(const std::string& path, std::span<const Atom> atoms,
                     const ReadOptions& options) {
  try {
    Source source(path);
    // A damaged packed file must not get a second reading as text.
    if (path.ends_with(".bits") && !is_packed(source.peek(kSniffedBytes))) {
      throw Error("this is not a packed trace; `ltlpath convert` makes one");
    }
    return read_trace(source, atoms, options);
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}", display_name(path), error.what()));
  }
}

Trace load_trace(const std::string& path, const Formula& formula, const LoadOptions& options) {
  return read_trace(path, formula.atoms(), {.load = options}).trace;
}

}  // namespace ltlpath
