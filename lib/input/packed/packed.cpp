#include "lib/input/packed/packed.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "lib/columns/recorder.hpp"
#include "lib/input/packed/lookup.hpp"
#include "lib/input/packed/mapping.hpp"
#include "lib/input/packed/stamps.hpp"
#include "lib/support/files.hpp"
#include "lib/trace/columns.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

/// The words of the columns in use, by index. The stamps come after the last column.
using Columns = std::map<std::size_t, std::shared_ptr<std::uint64_t>>;

std::size_t stamp_words(const PackedDirectory& directory) {
  return directory.time_base ? directory.length : 0;
}

std::function<void()> map_columns(const Source& source, const PackedDirectory& directory,
                                  Columns& columns) {
  const std::size_t words = Bits::words_for(directory.length);
  const std::size_t other_bytes = source.offset() + 8 * stamp_words(directory);
  if (source.file_size() < other_bytes) fail_truncated();
  const std::size_t data_bytes = source.file_size() - other_bytes;
  if (data_bytes / (8 * words) < directory.atoms.size()) fail_truncated();
  if (data_bytes != 8 * words * directory.atoms.size())
    fail_damaged("there are bytes after its end");

  const auto mapping = std::make_shared<Mapping>(source);
  for (auto& [index, column] : columns)
    column = {mapping, mapping->words() + source.offset() / 8 + index * words};
  return [mapping, descriptor = source.descriptor()] { mapping->confirm(*descriptor); };
}

/// Grows only as bytes really arrive.
void stream_columns(Source& source, const PackedDirectory& directory, Columns& columns) {
  std::vector<std::uint64_t> block(
      std::min<std::size_t>(Bits::words_for(directory.length), 1U << 14U));
  for (std::size_t index = 0; index <= directory.atoms.size(); ++index) {
    const std::size_t words =
        index < directory.atoms.size() ? Bits::words_for(directory.length) : stamp_words(directory);
    const auto kept = columns.contains(index) ? std::make_shared<Bits>() : nullptr;
    for (std::size_t done = 0; done < words; done += block.size()) {
      const std::size_t count = std::min(block.size(), words - done);
      if (source.read(reinterpret_cast<char*>(block.data()), 8 * count) < 8 * count)
        fail_truncated();
      if (kept) kept->append(block, 0, 64 * count);
    }
    if (kept) columns[index] = {kept, kept->words().data()};
  }
  if (!source.peek(1).empty()) fail_damaged("there are bytes after its end");
}

/// Stored Boolean columns are batches like any others.
Recording compute(const PackedLookup& lookup, const Columns& columns,
                  const PackedDirectory& directory, const Keeping& keeping) {
  const std::size_t length = directory.length;
  const Groups& groups = directory.groups;
  const Selection selection(lookup.computed, Missing::Error, {});
  Recorder recorder(selection, keeping,
                    [&](std::size_t name, bool /*missing*/) { return selection.names[name]; });
  Batch batch;
  std::size_t group = 0;
  for (std::size_t first = 0; first < length; first += batch.rows) {
    batch.clear(selection.fields.size());
    batch.rows = std::min(Batch::most_rows(selection.fields.size()), length - first);
    for (std::size_t i = 0; i < selection.fields.size(); ++i) {
      const Bits stored(columns.at(lookup.operands.at(selection.names[selection.fields[i].name])),
                        length);
      for (std::size_t row = first; row < first + batch.rows; ++row) {
        batch.columns[i].push({stored[row] ? 1.0 : 0.0, 0, Value::kInteger});
      }
    }
    for (; group < groups.size() && groups.starts[group] < first + batch.rows; ++group)
      batch.starts.push_back({groups.starts[group] - first, std::string(groups.keys[group])});
    recorder.add(batch);
  }
  return recorder.finish();
}

void refuse_other_groups(const PackedDirectory& directory, const std::string& group_by) {
  const std::string& column = directory.origin.group_column;
  if (group_by.empty() || equal_ignoring_case(to_utf8(group_by), column)) return;
  if (directory.groups.empty())
    throw Error("a packed trace has no column to group by; pass --group-by to convert");
  throw Error(fmt::format("the packed trace is grouped {}; leave out --group-by",
                          column.empty() ? "as its log was" : "by " + cite(column)));
}

/// Stored columns pass no Recorder, so they are cut down whole.
void keep_group(Recording& recording, std::string_view key) {
  GroupFilter filter(key, {});
  Groups kept{.starts = {0}, .base = recording.groups.base};
  std::map<Atom, Bits> columns;
  TickColumn ticks;
  for (std::size_t i = 0; i < recording.groups.size(); ++i) {
    if (!filter.admits(recording.groups.keys[i])) continue;
    const std::size_t first = recording.start(i);
    const std::size_t length = recording.start(i + 1) - first;
    kept.keys.push_back(recording.groups.keys[i]);
    kept.starts.push_back(kept.starts.back() + length);
    for (const auto& [atom, values] : recording.trace.columns())
      columns[atom].append(values.words(), first, length);
    for (std::size_t row = first; recording.groups.ticks && row < first + length; ++row)
      ticks.push_back(recording.ticks()[row]);
  }
  filter.require_found();
  kept.ticks = ticks.release();
  recording.trace = Trace(kept.starts.back());
  for (auto& [atom, values] : columns) recording.trace.add(atom, std::move(values));
  recording.groups = std::move(kept);
}

bool has_steps_of_one(const Recording& recording) {
  const std::span<const std::int64_t> ticks = recording.ticks();
  for (std::size_t trace = 0; trace < recording.traces(); ++trace) {
    for (std::size_t i = recording.start(trace) + 1; i < recording.start(trace + 1); ++i) {
      if (Int128{ticks[i]} - ticks[i - 1] != 1) return false;
    }
  }
  return true;
}

/// `recording` is the one that the trace is of, if there is one.
void save(const Trace& trace, const Recording* recording, const std::string& path) {
  const Origin origin = recording != nullptr ? recording->origin : Origin();
  const auto ticks = recording != nullptr ? recording->ticks() : ticks_of(trace);
  PackedDirectory directory{.length = trace.length(), .origin = origin};
  if (recording != nullptr) directory.groups = {recording->groups.keys, recording->groups.starts};
  if (const TimeBase* base = recording != nullptr ? recording->time_base() : time_base_of(trace)) {
    directory.time_base = *base;
    directory.has_steps_of_one =
        base->decimals == 0 &&
        (trace.stamps() ? trace.stamps()->step() == 1 : has_steps_of_one(*recording));
  }
  for (const auto& [atom, values] : trace.columns()) directory.atoms.push_back(atom);
  const Catalog used = catalog_of(directory.atoms);
  directory.origin.catalog =
      origin.catalog.names.empty() ? used : origin.catalog.around(used.names);
  AtomicFile file(path);
  file.write(directory.bytes());
  for (const auto& [atom, values] : trace.columns()) {
    file.write({reinterpret_cast<const char*>(values.words().data()), values.words().size_bytes()});
  }
  file.write({reinterpret_cast<const char*>(ticks.data()), ticks.size_bytes()});
  if (recording != nullptr) recording->confirm();
  file.commit();
}

}  // namespace

bool is_packed(std::string_view head) { return head.starts_with(kPackedMagic.substr(0, 4)); }

Recording read_packed(Source& source, std::span<const Atom> atoms, const ReadOptions& options) {
  PackedDirectory directory = PackedDirectory::read(source);
  refuse_other_groups(directory, options.group_by);
  const PackedLookup lookup = look_up(options.all_booleans ? directory.atoms : atoms, directory);
  Columns columns;
  for (const auto& [atom, index] : lookup.stored) columns[index];
  for (const auto& [name, index] : lookup.operands) columns[index];
  const std::optional<TimeBase> base = stamps_in_use(directory, options);
  if (base) columns[directory.atoms.size()];

  std::function<void()> confirm = [] {};
  if (source.file_size() > 0) {
    confirm = map_columns(source, directory, columns);
  } else {
    stream_columns(source, directory, columns);
  }
  const auto stamps = columns.extract(directory.atoms.size());
  for (const auto& [index, words] : columns) {
    const Bits column(words, directory.length);
    for (std::size_t bit = directory.length; bit % 512 != 0; ++bit) {
      if (column[bit]) fail_damaged("a column has values after its end");
    }
  }

  // Values and envelopes would be by the rows of all traces.
  const Keeping keeping = options.keep.group ? Keeping() : options.keep;
  Recording recording = lookup.computed.empty() ? Recording{Trace(directory.length)}
                                                : compute(lookup, columns, directory, keeping);
  for (const auto& [atom, index] : lookup.stored)
    recording.trace.add(atom, Bits(columns[index], directory.length));
  // What version 1 leaves unsaid is taken at its worst.
  recording.origin = directory.version == 1 ? Origin{.missing_is_false = true} : directory.origin;
  recording.notes.insert(recording.notes.end(), lookup.notes.begin(), lookup.notes.end());
  recording.confirm = std::move(confirm);
  recording.groups = std::move(directory.groups);
  if (base) {
    const std::shared_ptr<std::uint64_t>& words = stamps.mapped();
    attach_stamps({words, reinterpret_cast<const std::int64_t*>(words.get())}, *base, options,
                  recording);
  } else if (options.watch_time && !directory.has_steps_of_one) {
    recording.unused_time = directory.origin.time_column;
  }
  if (options.keep.group) keep_group(recording, *options.keep.group);
  return recording;
}

void save_packed(const Recording& recording, const std::string& path) {
  save(recording.trace, &recording, path);
}

void save_packed(const Trace& trace, const std::string& path) { save(trace, nullptr, path); }

}  // namespace ltlpath
