// Reads the value changes. Most belong to signals that are not in use, and cost one look-up of
// their code. Vectors find the words; what those mean depends on all before them, and is read in
// turn.
#include "lib/input/vcd/vcd.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "lib/formula/bounds.hpp"
#include "lib/input/bytes/find_bytes.hpp"
#include "lib/input/chunks.hpp"
#include "lib/input/format.hpp"
#include "lib/input/vcd/vcd_sampler.hpp"
#include "lib/input/vcd/vcd_values.hpp"
#include "lib/parallel/runtime.hpp"
#include "lib/support/limits.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

/// From a code to its net. Nearly every code fits a word, and is found without hashing a string.
class CodeTable {
 public:
  static constexpr std::int32_t kUnused = -1;
  static constexpr std::int32_t kUndeclared = -2;

  CodeTable(const VcdHeader& header, const VcdSampler& sampler)
      : slots_(std::bit_ceil(std::max<std::size_t>(4 * header.codes.size(), 1U << 12U))),
        shift_(65 - std::bit_width(slots_.size())) {
    for (const auto& [code, number] : header.codes) {
      const auto net = static_cast<std::int32_t>(sampler.net_of(number).value_or(kUnused));
      std::uint64_t word = 0;
      code.copy(reinterpret_cast<char*>(&word), sizeof word);
      if (code.size() > sizeof word) {
        long_codes_.emplace(code, net);
      } else {
        slots_[probe(word, code.size())] = {word, static_cast<std::uint32_t>(code.size()), net};
      }
    }
  }

  /// The code is not empty, and has eight readable bytes.
  [[nodiscard]] std::int32_t find(std::string_view code) const {
    if (code.size() <= 8)
      return slots_[probe(keep_bytes(load_word(code.data()), code.size()), code.size())].net;
    const auto found = long_codes_.find(code);
    return found == long_codes_.end() ? kUndeclared : found->second;
  }

 private:
  struct Slot {
    std::uint64_t word = 0;
    std::uint32_t size = 0;
    std::int32_t net = kUndeclared;
  };

  [[nodiscard]] std::size_t probe(std::uint64_t word, std::size_t size) const {
    std::size_t at = hash_word(word) >> shift_;
    while ((slots_[at].word != word || slots_[at].size != size) && slots_[at].size != 0) {
      at = (at + 1) & (slots_.size() - 1);
    }
    return at;
  }

  std::vector<Slot> slots_;
  unsigned shift_;
  std::unordered_map<std::string_view, std::int32_t> long_codes_;
};

/// By the first byte of a word: 1 for a scalar change, 2 for one whose code is a word of its own.
constexpr std::array<std::uint8_t, 256> kChangeWords = [] {
  std::array<std::uint8_t, 256> table{};
  for (const char c : kVcdDigits) table[c] = 1;
  for (const char c : std::string_view("bBrRsS")) table[c] = 2;
  return table;
}();

class ChangeReader {
 public:
  ChangeReader(const VcdHeader& header, VcdSampler& sampler, Recorder& recorder)
      : sampler_(sampler), recorder_(recorder), codes_(header, sampler), lines_(header.lines) {}

  void read(std::string_view text, const ByteFinder::Found& found) {
    text_ = text;
    counted_ = text.data();
    counted_lines_ = lines_;
    const std::int32_t* edge = found.offsets.data();
    const std::int32_t* const end = edge + found.offsets.size();
    for (const std::int32_t* at = edge; text.size() > limits::kLineBytes && at != end; at += 2) {
      if (word_at(at).size() > limits::kLineBytes) {
        fail(word_at(at), "a word passes the limit of " + format_bytes(limits::kLineBytes));
      }
    }
    if (!unfinished_.empty() && edge != end) {
      apply(std::exchange(unfinished_, {}), word_at(edge));
      edge += 2;
    }
    while (edge != end) {
      if (!skipped_command_) edge = read_changes(edge, end);
      if (edge == end) break;
      read_other(word_at(edge));
      edge += 2;
    }
    lines_ += found.lines;
  }

  void flush() { sampler_.flush(); }

  void finish() {
    if (skipped_command_) fail_at(*skipped_command_, "this command has no $end");
    if (!unfinished_.empty()) fail_at(unfinished_line_, "the file ends inside a value change");
  }

 private:
  [[nodiscard]] std::string_view word_at(const std::int32_t* edge) const {
    return {text_.data() + edge[0], text_.data() + edge[1]};
  }

  /// Up to the next word that starts no change.
  const std::int32_t* read_changes(const std::int32_t* edge, const std::int32_t* end) {
    const char* const text = text_.data();
    const std::int32_t* const first = edge;
    while (edge != end) {
      const unsigned words = kChangeWords[static_cast<unsigned char>(text[edge[0]])];
      if (words == 0) break;
      // Scalars and vectors alternate at random, so no branch tells them apart.
      const std::ptrdiff_t apart = (words >> 1U) | static_cast<unsigned>(edge[1] - edge[0] == 1);
      const std::int32_t* const last = edge + 2 * apart;
      if (last == end) {
        unfinished_ = word_at(edge);
        unfinished_line_ = line_of(word_at(edge));
        edge = end;
        break;
      }
      const std::string_view code(text + last[0] + 1 - apart, text + last[1]);
      if (codes_.find(code) != CodeTable::kUnused) apply(word_at(edge), code);
      edge = last + 2;
    }
    if (edge != first) sampler_.saw_change();
    return edge;
  }

  void apply(std::string_view word, std::string_view code) {
    const std::int32_t net = codes_.find(code);
    if (net == CodeTable::kUnused) return;
    if (net == CodeTable::kUndeclared) fail(code, "no variable has the code " + cite(code));
    const bool is_scalar = kChangeWords[static_cast<unsigned char>(word[0])] == 1;
    const char* fault = is_scalar ? sampler_.change(net, 'b', word.substr(0, 1))
                                  : sampler_.change(net, lower(word[0]), word.substr(1));
    if (fault != nullptr) fail(code, cite(word) + " " + fault);
  }

  void read_other(std::string_view word) {
    if (skipped_command_) {
      if (word == "$end") skipped_command_.reset();
    } else if (word[0] == '#') {
      if (const char* fault = sampler_.start_time(word.substr(1)))
        fail(word, cite(word) + " " + fault);
    } else if (word == "$end") {
      sampler_.end_dump();
    } else if (word.starts_with("$dump")) {
      sampler_.start_dump(word);
    } else if (word[0] == '$') {
      skipped_command_ = line_of(word);
    } else {
      fail(word, cite(word) + " is not a value change");
    }
  }

  /// Words are asked for in order, so the count goes on from the last one.
  std::size_t line_of(std::string_view word) {
    counted_lines_ += static_cast<std::size_t>(std::count(counted_, word.data(), '\n'));
    counted_ = word.data();
    return counted_lines_ + 1;
  }

  [[noreturn]] void fail(std::string_view word, const std::string& cause) {
    fail_at(line_of(word), cause);
  }

  [[noreturn]] void fail_at(std::size_t line, std::string_view cause) {
    sampler_.flush();
    recorder_.flush();
    throw Error(fmt::format("line {}: {}", line, cause));
  }

  VcdSampler& sampler_;
  Recorder& recorder_;
  CodeTable codes_;
  std::string_view text_;
  std::size_t lines_;  // before text_
  const char* counted_ = nullptr;
  std::size_t counted_lines_ = 0;  // before counted_
  std::string unfinished_;         // a value whose code is in the next chunk
  std::size_t unfinished_line_ = 0;
  std::optional<std::size_t> skipped_command_;  // its line
};

class WordWorker final : public ChunkWorker {
 public:
  WordWorker(ChangeReader& reader, bool is_live) : reader_(reader), is_live_(is_live) {}

  void prepare(std::string_view text) override { words_ = finder_.word_edges(text); }
  void commit(std::string_view text) override {
    reader_.read(text, words_);
    if (is_live_) reader_.flush();
  }

 private:
  ChangeReader& reader_;
  bool is_live_;
  ByteFinder finder_;
  ByteFinder::Found words_;
};

const VcdSignal* find_clock(const VcdHeader& header, const std::string& name) {
  if (name.empty()) return nullptr;
  const std::size_t index = header.catalog.resolve(std::vector{to_utf8(name)})[0];
  if (header.signals[index].is_bit) return &header.signals[index];
  throw Error(fmt::format("the clock {} is not a single bit", cite(header.catalog.names[index])));
}

/// Nothing if no stamps are asked for.
std::optional<StampRules> stamps_of(const VcdHeader& header, const ReadOptions& options) {
  if (!options.needs_stamps && !options.keeps_stamps && options.keep.table == nullptr)
    return std::nullopt;
  StampRules rules{.unit = options.load.time_unit, .bare = TimeBase::Bare::Rows};
  const std::string timescale = lowered(header.timescale);
  std::string_view rest = timescale;
  const std::optional<Duration> scale = take_duration(rest);
  if (scale && scale->unit != TimeUnit::None && scale->digits > 0 &&
      scale->decimals <= kStampDecimals && rest.empty()) {
    rules.unit = scale->unit;
    rules.multiplier = {scale->digits, scale->decimals};
  }
  if (options.load.time_unit != TimeUnit::None && options.load.time_unit != rules.unit &&
      !options.merging) {
    throw Error(fmt::format("the waveform has its own time scale, {}; leave out --time-unit",
                            cite(header.timescale)));
  }
  return rules;
}

}  // namespace

bool is_vcd(std::string_view head) {
  constexpr auto kCommands =
      std::to_array<std::string_view>({"$date", "$version", "$timescale", "$comment", "$scope",
                                       "$var", "$attrbegin", "$enddefinitions"});
  head = without_leading_space(head);
  return std::ranges::find(kCommands, head.substr(0, head.find_first_of(kWhiteSpace))) !=
         kCommands.end();
}

Recording read_vcd(Source& source, std::span<const Atom> atoms, const ReadOptions& options) {
  refuse_time_column(options, "a waveform");
  VcdHeader header = VcdHeader::read(source);
  const std::vector<std::string>& names = header.catalog.names;
  BooleanColumns booleans;
  for (std::size_t i = 0; options.all_booleans && i < names.size(); ++i) {
    if (header.signals[i].is_listed)
      booleans.observe(names[i], header.signals[i].is_bit ? "0" : "2");
  }
  const std::vector<Atom> boolean_atoms = booleans.atoms();
  const Selection selection(options.all_booleans ? boolean_atoms : atoms, options.load.missing,
                            options.group_by);
  const std::vector<std::size_t> used = header.catalog.resolve(selection);
  std::vector<const VcdSignal*> signals;
  signals.reserve(used.size());
  for (const std::size_t index : used) signals.push_back(&header.signals[index]);

  Recorder recorder(
      selection, options.keep,
      [&](std::size_t name, bool missing) {
        return fmt::format("signal {}{}", cite(names[used[name]]), missing ? " (x or z)" : "");
      },
      stamps_of(header, options));
  VcdSampler sampler(header, selection, std::move(signals), find_clock(header, options.load.clock),
                     recorder);
  ChangeReader reader(header, sampler, recorder);
  // Handing the words to another core costs more than finding them, so only decoding earns a
  // thread.
  const parallel::ThreadScope threads(source.file_size() > 0 ? 1 : 0);
  read_chunks(source, options, kWhiteSpace,
              [&] { return std::make_unique<WordWorker>(reader, source.is_live()); });
  reader.finish();
  sampler.finish();

  Recording recording = recorder.finish();
  recording.origin.catalog = std::move(header.catalog);
  booleans.add_note(recording.notes);
  return recording;
}

}  // namespace ltlpath
