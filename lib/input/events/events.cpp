#include "lib/input/events/events.hpp"

#include <fmt/format.h>

#include <atomic>
#include <set>
#include <unordered_map>

#include "lib/input/format.hpp"
#include "lib/input/lines.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kSampledBytes = std::size_t{1} << 20U;

bool is_blank(char c) { return c == ' ' || c == '\t'; }

/// Calls happen(name) for each event of a line that is not blank, and returns its stamp.
template <class Happen>
std::string_view split_line(std::string_view line, Happen happen) {
  if (line[0] != '@') throw RowFault{"a line of an event log starts with @ and its stamp"};
  if (line.ends_with(';')) line.remove_suffix(1);
  std::size_t at = 1;
  const auto take_word = [&] {
    const std::size_t start = at;
    while (at < line.size() && !is_blank(line[at]) && line[at] != '(') ++at;
    return line.substr(start, at - start);
  };
  const std::string_view stamp = take_word();
  for (bool has_name = false; at < line.size();) {
    if (is_blank(line[at])) {
      ++at;
    } else if (line[at] == '(') {
      // An event happens whatever its arguments are.
      bool quoted = false;
      while (++at < line.size() && (quoted || line[at] != ')'))
        quoted = quoted != (line[at] == '"');
      if (at++ == line.size() || !has_name) throw RowFault{"these parentheses are not an event's"};
    } else {
      const std::string_view name = take_word();
      if (name[0] == '@') throw RowFault{"there is a second stamp; give each a line of its own"};
      if (is_digit(name[0]) || name[0] == '-' || name.find(',') != std::string_view::npos) {
        throw RowFault{
            fmt::format("{} is not the name of an event. If these are R2U2's rows with "
                        "stamps, make the stamp a column and name it with --time",
                        cite(name))};
      }
      happen(name);
      has_name = true;
    }
  }
  return stamp;
}

/// What the parsers of one file share.
struct EventFile {
  const Selection& selection;
  std::unordered_map<std::string_view, std::size_t> names;
  std::vector<std::atomic<bool>> seen;  // by name
};

class EventParser final : public LineParser {
 public:
  explicit EventParser(EventFile& file) : file_(file), happens_(file.seen.size()) {}

  std::size_t parse(std::string_view text, bool /*is_last*/, ParsedLines& parsed) override {
    std::size_t used = 0;
    for (; used < text.size() && parsed.batch.rows < Batch::most_rows(happens_.size());
         ++parsed.lines) {
      const std::string_view line = first_line(text.substr(used));
      check_line_size(line.size() - 1);
      if (!is_blank_or_comment(line)) add_line(trim(line.substr(0, line.size() - 1)), parsed);
      used += line.size();
    }
    return used;
  }

 private:
  void add_line(std::string_view line, ParsedLines& parsed) {
    if (line.empty()) return;
    std::ranges::fill(happens_, 0);
    const std::string_view stamp = split_line(line, [&](std::string_view name) {
      const auto found = is_ascii(name) ? file_.names.find(name) : file_.names.find(to_utf8(name));
      if (found == file_.names.end()) return;
      happens_[found->second] = 1;
      if (!file_.seen[found->second].load(std::memory_order_relaxed))
        file_.seen[found->second] = true;
    });
    Batch& batch = parsed.batch;
    const std::vector<Selection::Field>& fields = file_.selection.fields;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const bool happens = happens_[fields[i].name] != 0;
      const CellType& type = fields[i].type;
      if (type.use == Use::Boolean) {
        batch.columns[i].append_booleans(happens ? 1 : 0, 1);
      } else {
        const Cell cell = i == file_.selection.time_field ? stamp : happens ? "1" : "0";
        type.push(type.read(cell, batch.texts), batch.columns[i]);
      }
    }
    batch.places.mark(batch.rows++, parsed.lines);
  }

  EventFile& file_;
  std::vector<std::uint8_t> happens_;  // by name
};

template <class Visit>
void for_each_line(std::string_view text, Visit visit) {
  for (; !text.empty(); text.remove_prefix(first_line(text).size())) {
    if (!is_blank_or_comment(first_line(text)) && !visit(trim(text.substr(0, text.find('\n')))))
      return;
  }
}

}  // namespace

bool is_event_log(Source& source) {
  bool found = false;
  for_each_line(peek_lines(source, 1, kSampledBytes), [&](std::string_view line) {
    found = line.size() > 1 && line[0] == '@' && is_digit(line[1]);
    return false;
  });
  return found;
}

Catalog catalog_of_events(Source& source) {
  std::set<std::string> names;
  for_each_line(peek_lines(source, kSampledBytes, kSampledBytes), [&](std::string_view line) {
    try {
      if (!line.empty())
        split_line(line, [&](std::string_view name) { names.insert(to_utf8(name)); });
      return true;
    } catch (const RowFault&) {
      return false;  // The parser reports it with its line.
    }
  });
  return {{names.begin(), names.end()}};
}

Recording read_events(Source& source, std::span<const Atom> atoms, const ReadOptions& options) {
  refuse_time_column(options, "an event log");
  if (!options.group_by.empty()) throw Error("an event log has no column to group by");
  const Catalog sample = catalog_of_events(source);
  std::vector<Atom> sampled;
  for (const std::string& name : sample.names) sampled.push_back({name});
  const std::string stamp_name = "@";
  const Selection selection(options.all_booleans ? sampled : atoms, options.load.missing, {},
                            stamp_name, !options.load.time_format.empty());
  EventFile file{selection, {}, std::vector<std::atomic<bool>>(selection.names.size())};
  for (std::size_t name = 0; name < selection.names.size(); ++name)
    file.names.emplace(selection.names[name], name);

  const LineFormat format{.make_parser = [&] { return std::make_unique<EventParser>(file); },
                          .describe =
                              [&](std::size_t name, bool /*missing*/) {
                                const std::string& event = selection.names[name];
                                return event == stamp_name ? "after @" : "event " + cite(event);
                              }};
  Recording recording = read_lines(source, options, selection, format);
  constexpr std::size_t kMostNotes = 5;
  for (std::size_t name = 0; name < selection.names.size() && recording.notes.size() < kMostNotes;
       ++name) {
    const std::string& event = selection.names[name];
    if (file.seen[name] || event == stamp_name) continue;
    recording.notes.push_back(fmt::format(
        "the event {} never happens{}", cite(event),
        sample.names.empty() ? "" : "; the nearest are " + nearest_names(event, sample.names)));
  }
  if (options.all_booleans && source.offset() > kSampledBytes) {
    recording.notes.emplace_back("packed the events that happen in the first MiB (-f keeps any)");
  }
  return recording;
}

}  // namespace ltlpath
