// Settles from the first objects which keys the names stand for.
#include "lib/input/json/json.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "lib/input/format.hpp"
#include "lib/input/json/json_parser.hpp"
#include "lib/input/json/json_walk.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

struct Sample {
  Catalog catalog;  // in order of first appearance; empty if a line is bad
  BooleanColumns booleans;
  bool has_long_array = false;
};

Sample take_sample(Source& source, std::span<const std::string> wanted, bool for_booleans) {
  constexpr std::size_t kSampledLines = 64;
  // A path takes far more memory than the element that it names.
  constexpr std::size_t kListedElements = 4096;
  ChunkBuffer head;
  head.append(peek_lines(source, kSampledLines, std::size_t{1} << 20U));
  std::unordered_set<std::string> loosely_wanted;
  for (const std::string& name : wanted) loosely_wanted.insert(lowered(name));

  Sample sample;
  std::unordered_set<std::string> known;
  const auto note = [&](const JsonValue& value) {
    if (value.element > kListedElements && !loosely_wanted.contains(lowered(value.path))) {
      sample.has_long_array = true;
      return;
    }
    if (known.insert(value.path).second) sample.catalog.names.push_back(value.path);
    if (for_booleans) sample.booleans.observe(value.path, value.cell);
  };
  JsonWalker walker;
  std::string_view rest = head.text();
  for (std::size_t lines = 0; lines < kSampledLines && !rest.empty();
       rest.remove_prefix(first_line(rest).size())) {
    const std::string_view line = trim(rest.substr(0, rest.find('\n')));
    if (is_blank_or_comment(line)) continue;
    ++lines;
    try {
      walker.walk(line, note);
    } catch (const RowFault&) {
      sample.catalog = {};  // The parser reports it with its line.
      break;
    }
  }
  return sample;
}

}  // namespace

Catalog catalog_of_json(Source& source, std::span<const std::string> wanted) {
  return take_sample(source, wanted, false).catalog;
}

Recording read_json(Source& source, const JsonLayout& layout, std::span<const Atom> atoms,
                    const ReadOptions& options) {
  Selection selection = select_from_table(atoms, options);
  Sample sample = take_sample(source, selection.names, options.all_booleans);
  if (options.all_booleans) {
    selection = select_from_table(sample.booleans.atoms(), options);
  }
  const std::vector<std::string> keys = find_keys(selection, sample.catalog);
  const std::optional<std::size_t> time = time_to_watch(sample.catalog.names, selection, options);
  JsonFile file{.selection = selection,
                .seen = std::vector<std::atomic<bool>>(keys.size()),
                .watched_time = time ? sample.catalog.names[*time] : "",
                .fast_paths = options.fast_paths};
  for (std::size_t name = 0; name < keys.size(); ++name) file.names.emplace(keys[name], name);

  const LineFormat format{
      .make_parser = [&] { return make_json_parser(file); },
      .describe = [&](std::size_t name,
                      bool /*missing*/) { return "key " + cite(selection.names[name]); },
      .lines_before = layout.lines,
      .unit = layout.unit,
      .check =
          [&] {
            for (std::size_t name = 0; name < keys.size(); ++name) {
              if (!file.seen[name])
                throw Error(unknown_column(keys[name], sample.catalog.names, &selection));
            }
          },
      .watched_time = file.watched_time};
  Recording recording = read_lines(source, options, selection, format);
  recording.origin.catalog = with_keys(std::move(sample.catalog), keys);
  recording.notes.insert(recording.notes.begin(), layout.notes.begin(), layout.notes.end());
  sample.booleans.add_note(recording.notes, options.load.time);
  if (options.all_booleans && sample.has_long_array) {
    recording.notes.emplace_back(
        "left out all but the start of long arrays (-f keeps any element)");
  }
  return recording;
}

}  // namespace ltlpath
