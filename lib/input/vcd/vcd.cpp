// Samples the value changes of a VCD file into rows.
#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "lib/columns/rows.hpp"
#include "lib/input/vcd/vcd_header.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

/// As a cell would spell it; empty while it is x or z.
using Value = std::optional<std::string>;

// Besides Verilog's four values, those of VHDL's std_logic.
constexpr std::string_view kUnknownDigits = "xXzZuUwW-";
constexpr std::string_view kDigits = "01lLhHxXzZuUwW-";

Value vector_value(std::string_view digits, const VcdSignal& signal) {
  if (digits.find_first_of(kUnknownDigits) != std::string_view::npos) return std::nullopt;
  digits.remove_prefix(std::min(digits.find_first_not_of("0lL"), digits.size()));
  if (digits.size() > 64) return "wider than 64 bits";
  std::uint64_t value = 0;
  for (const char digit : digits) value = 2 * value + (digit == '1' || lower(digit) == 'h' ? 1 : 0);
  if (signal.is_signed && signal.width > 1 && digits.size() == signal.width) {
    return std::to_string(static_cast<std::int64_t>(value | (~0ULL << (signal.width - 1))));
  }
  return std::to_string(value);
}

/// Simulators write spaces and other bytes of a string as octal escapes.
std::string string_value(std::string_view text) {
  std::string value;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view code = text.substr(i + 1, 3);
    if (text[i] != '\\' || code.empty()) {
      value += text[i];
    } else if (code.size() == 3 && code.find_first_not_of("01234567") == std::string_view::npos) {
      value += static_cast<char>(std::stoi(std::string(code), nullptr, 8));
      i += 3;
    } else {
      value += code[0] == 'n' ? '\n' : code[0] == 't' ? '\t' : code[0];
      ++i;
    }
  }
  return value;
}

class Sampler {
 public:
  Sampler(VcdWords& words, const VcdHeader& header, const Selection& selection,
          const ReadOptions& options)
      : words_(words),
        header_(header),
        options_(options),
        decider_(selection),
        fragment_(selection),
        cells_(selection.columns().size()) {
    for (const VcdSignal& signal : header.signals) readers_[signal.code];
    for (const std::string& name : selection.columns()) watch(header.find(name));
    if (clocked()) {
      watch(header.find(options.load.clock));
      if (!signals_.back()->is_bit) {
        throw Error(fmt::format("the clock {} is not a single bit", cite(signals_.back()->name)));
      }
    }
    before_ = values_;
  }

  void run() {
    for (std::string_view word = words_.next(); !word.empty(); word = words_.next()) {
      if (word[0] == '#') {
        start_time(word.substr(1));
      } else if (word[0] != '$') {
        read_change(word);
      } else if (!word.starts_with("$dump") && word != "$end") {
        words_.until_end();
      }
    }
    end_time();
    if (fragment_.rows > 0) return;
    throw Error(clocked() ? "the trace is empty: the clock never rises"
                          : "the trace is empty: it has no time stamps");
  }

  [[nodiscard]] const Fragment& fragment() const { return fragment_; }
  std::vector<std::string> take_times() { return std::move(times_); }

 private:
  [[nodiscard]] bool clocked() const { return !options_.load.clock.empty(); }

  void watch(const VcdSignal& signal) {
    readers_[signal.code].push_back(signals_.size());
    signals_.push_back(&signal);
    values_.push_back(signal.is_event ? Value("0") : Value());
  }

  void start_time(std::string_view stamp) {
    const std::optional<Number> time = parse_number(stamp);
    if (!time || !is_digit(stamp[0])) words_.fail(cite(stamp) + " is not a time");
    if (time_ && *time < *time_) words_.fail("the time goes backwards to " + cite(stamp));
    if (time == time_) return;
    end_time();
    time_ = time;
    stamp_ = stamp;
  }

  void end_time() {
    if (time_ && (!clocked() || rose_)) add_row(clocked() ? before_ : values_);
    rose_ = false;
    if (clocked()) before_ = values_;
    for (std::size_t i = 0; i < signals_.size(); ++i) {
      if (signals_[i]->is_event) values_[i] = "0";
    }
  }

  void read_change(std::string_view word) {
    const char kind = lower(word[0]);
    const bool scalar = kind != 'b' && kind != 'r' && kind != 's';
    const std::string text(scalar ? word.substr(0, 1) : word.substr(1));
    const bool logic = scalar || kind == 'b';
    if (logic && (text.empty() || text.find_first_not_of(kDigits) != std::string::npos)) {
      words_.fail(cite(word) + " is not a value change");
    }
    const std::string code(scalar && word.size() > 1 ? word.substr(1) : words_.next());
    const auto readers = readers_.find(code);
    if (readers == readers_.end()) {
      words_.fail(code.empty() ? "the file ends inside a value change"
                               : "no variable has the code " + cite(code));
    }
    for (const std::size_t i : readers->second) {
      Value value = logic         ? vector_value(text, *signals_[i])
                    : kind == 's' ? string_value(text)
                                  : text;
      // The values that the dump starts with are no edge.
      const bool is_clock = clocked() && i + 1 == signals_.size();
      if (is_clock && before_[i] && values_[i] == "0" && value == "1") rose_ = true;
      values_[i] = std::move(value);
    }
  }

  void add_row(const std::vector<Value>& values) {
    std::copy_n(values.begin(), cells_.size(), cells_.begin());
    try {
      decider_.add_row(cells_, fragment_);
    } catch (const RowFault& fault) {
      const std::size_t column = fault.column.value_or(0);
      throw Error(fmt::format("time {}, signal {}{}: {}", time_text(), cite(signals_[column]->name),
                              values[column] ? "" : " (x or z)", fault.cause));
    }
    if (options_.locate) times_.push_back(time_text());
  }

  [[nodiscard]] std::string time_text() const {
    const std::string scale = printable(header_.timescale);
    if (scale.empty()) return stamp_;
    const bool unit_step =
        scale.size() > 1 && scale[0] == '1' && !is_digit(scale[1]) && scale[1] != '.';
    return unit_step ? stamp_ + " " + scale.substr(1) : stamp_ + " x " + scale;
  }

  VcdWords& words_;
  const VcdHeader& header_;
  const ReadOptions& options_;
  RowDecider decider_;
  Fragment fragment_;
  std::vector<Cell> cells_;
  std::unordered_map<std::string, std::vector<std::size_t>> readers_;  // by code
  std::vector<const VcdSignal*> signals_;  // the selected columns, then the clock
  std::vector<Value> values_;
  std::vector<Value> before_;  // as the previous time stamp left them
  std::optional<Number> time_;
  std::string stamp_;
  bool rose_ = false;
  std::vector<std::string> times_;
};

}  // namespace

Recording read_vcd(Source& source, std::span<const Atom> atoms, const ReadOptions& options) {
  VcdWords words(source, options);
  const VcdHeader header = VcdHeader::read(words);
  BooleanColumns booleans;
  if (options.all_booleans) {
    for (const VcdSignal& signal : header.signals) {
      booleans.observe(signal.name, signal.is_bit ? "0" : "2");
    }
  }
  const std::vector<Atom> boolean_atoms = booleans.atoms();
  const Selection selection(options.all_booleans ? boolean_atoms : atoms, options, Decimal::Point);
  Sampler sampler(words, header, selection, options);
  sampler.run();

  Assembler assembler(selection, options, 0);
  assembler.append(sampler.fragment());
  Recording recording = assembler.finish();
  recording.places.times = sampler.take_times();
  booleans.add_note(recording.notes);
  return recording;
}

}  // namespace ltlpath
