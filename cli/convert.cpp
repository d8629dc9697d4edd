#include <filesystem>

#include "cli/inputs.hpp"
#include "cli/terminal.hpp"
#include "cli/wording.hpp"
#include "lib/input/packed/packed.hpp"
#include "lib/support/text.hpp"

namespace ltlpath::cli {

int convert(const CheckArguments& arguments, const std::string& output) {
  const std::string& input = arguments.traces[0];
  if (!output.ends_with(".bits"))
    throw Error(printable(output) + ": the name of a packed trace ends in .bits");
  for (const std::string& path : arguments.traces) {
    if (std::error_code ignored; std::filesystem::equivalent(path, output, ignored)) {
      throw Error(printable(output) + ": the output would replace the input");
    }
  }
  ReadOptions reading = arguments.reading;
  reading.keeps_stamps = true;
  reading.all_booleans = arguments.formulas.items.empty();
  const Formula formula = reading.all_booleans ? Formula() : arguments.formulas.load();
  const Recording recording = read_one_trace(arguments.traces, formula.atoms(), reading);
  for (const std::string& note : recording.notes) tell("note", display_name(input) + ": " + note);
  tell_all(remarks_after(formula, At::First, {.absent_texts = recording.absent_texts}, false));
  if (reading.all_booleans && recording.trace.columns().empty()) {
    throw Error(display_name(input) + ": there is no Boolean column to pack");
  }
  save_packed(recording, output);
  return kSuccess;
}

}  // namespace ltlpath::cli
