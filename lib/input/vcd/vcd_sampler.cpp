#include "lib/input/vcd/vcd_sampler.hpp"

#include <utility>

#include "lib/input/vcd/vcd_values.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

/// What follows a stamp to make it a time: " ns", or " x 10ns".
std::string unit_of(const std::string& timescale) {
  const std::string scale = printable(timescale);
  if (scale.empty()) return {};
  const bool unit_step =
      scale.size() > 1 && scale[0] == '1' && !is_digit(scale[1]) && scale[1] != '.';
  return unit_step ? " " + scale.substr(1) : " x " + scale;
}

}  // namespace

VcdSampler::VcdSampler(const VcdHeader& header, const Selection& selection,
                       std::vector<const VcdSignal*> signals, const VcdSignal* clock,
                       Recorder& recorder)
    : selection_(selection),
      signals_(std::move(signals)),
      recorder_(recorder),
      values_(selection.fields.size()),
      is_stale_(selection.fields.size()) {
  for (const VcdSignal* signal : signals_) {
    std::vector<std::uint32_t>& nets = parts_.emplace_back();
    for (const VcdSignal::Part& part : signal->parts) nets.push_back(watch(*signal, part));
  }
  if (clock != nullptr) clock_ = watch(*clock, clock->parts[0]);
  for (std::size_t field = 0; field < selection.fields.size(); ++field) {
    for (const std::uint32_t net : parts_[selection.fields[field].name])
      nets_[net].fields.push_back(field);
  }
  for (const Net& net : nets_) mark_changed(net);
  batch_.clear(selection.fields.size());
  batch_.places.time_unit = unit_of(header.timescale);
}

std::uint32_t VcdSampler::watch(const VcdSignal& signal, const VcdSignal::Part& part) {
  const auto [entry, added] = net_indices_.try_emplace(part.code, nets_.size());
  Net& net = added ? nets_.emplace_back() : nets_[entry->second];
  if (signal.parts.size() > 1) net.most_bits = std::min(net.most_bits, part.width);
  if (signal.is_event) {
    net.is_event = true;
    net.type = 'b';
  }
  return entry->second;
}

std::optional<std::uint32_t> VcdSampler::net_of(std::uint32_t code) const {
  const auto found = net_indices_.find(code);
  return found == net_indices_.end() ? std::nullopt : std::optional(found->second);
}

void VcdSampler::mark_changed(const Net& net) {
  for (const std::size_t field : net.fields) {
    if (!is_stale_[field]) stale_.push_back(field);
    is_stale_[field] = true;
  }
}

const char* VcdSampler::change(std::uint32_t index, char type, std::string_view text) {
  Net& net = nets_[index];
  // A dump lists events like other variables, but none fires there. Nothing is known in $dumpoff.
  if (dump_ == Dump::Off || (dump_ == Dump::Values && net.is_event)) return nullptr;
  const bool was_low = net.type == 'b' && net.text.empty();
  if (type == 'b') {
    const VcdLogic logic = read_logic(text, net.text);
    if (logic == VcdLogic::Malformed) return "is not a value change";
    if (logic == VcdLogic::Unknown) type = 0;
  } else {
    net.text = type == 's' ? unescape_string(text) : std::string(text);
  }
  if (net.most_bits != std::string::npos && type != 0 &&
      (type != 'b' || net.text.size() > net.most_bits)) {
    return "does not fit its piece of a bus";
  }
  net.type = type;
  // The values that the dump starts with are no edge.
  if (index == clock_ && clock_was_known_ && was_low && type == 'b' && net.text == "1")
    rose_ = true;
  if (net.is_event) fired_.push_back(index);
  mark_changed(net);
  return nullptr;
}

void VcdSampler::start_dump(std::string_view command) {
  dump_ = command == "$dumpoff" ? Dump::Off : Dump::Values;
  if (dump_ != Dump::Off) return;
  for (Net& net : nets_) {
    if (net.is_event) continue;
    net.type = 0;
    mark_changed(net);
  }
}

const char* VcdSampler::start_time(std::string_view stamp) {
  const std::optional<Number> time = parse_number(stamp);
  if (!time || !is_digit(stamp[0])) return "is not a time";
  if (time_ && *time < *time_) return "makes the time go backwards";
  // Some writers leave out the $end of a dump.
  end_dump();
  // Changes before the first stamp are the state at time 0: a row of their own unless that is 0.
  const bool is_first = !std::exchange(has_stamp_, true);
  if (time_ && (*time != *time_ || (is_first && clock_))) end_time();
  if (is_first || time != time_) stamp_ = stamp;
  time_ = time;
  return nullptr;
}

void VcdSampler::end_time() {
  if (std::exchange(rose_, false)) add_row();
  update_values();
  if (clock_) {
    clock_was_known_ = nets_[*clock_].type != 0;
  } else {
    add_row();
  }
  for (const std::uint32_t index : fired_) {
    nets_[index].type = 'b';
    nets_[index].text.clear();
    mark_changed(nets_[index]);
  }
  fired_.clear();
}

void VcdSampler::update_values() {
  for (const std::size_t field : stale_) {
    texts_.keep(value_of(selection_.fields[field]), values_[field]);
    is_stale_[field] = false;
  }
  stale_.clear();
  constexpr std::size_t kMostTexts = 256;
  if (texts_.size() > kMostTexts) texts_.clear();
}

Value VcdSampler::value_of(const Selection::Field& field) {
  const VcdSignal& signal = *signals_[field.name];
  const std::vector<std::uint32_t>& nets = parts_[field.name];
  bits_.clear();
  std::size_t width = 0;
  for (std::size_t i = 0; i < nets.size(); ++i) {
    const Net& net = nets_[nets[i]];
    if (net.type == 0) return {};
    if (net.type != 'b') return field.type.read(net.text, texts_);
    if (!bits_.empty()) bits_.append(signal.parts[i].width - net.text.size(), '0');
    bits_ += net.text;
    width += signal.parts[i].width;
  }
  const Value value =
      logic_value(bits_, signal.is_signed ? std::optional(width) : std::nullopt, texts_);
  return field.type.use == Use::Text ? field.type.read(spell(value, texts_), texts_) : value;
}

void VcdSampler::add_row() {
  for (std::size_t field = 0; field < values_.size(); ++field) {
    selection_.fields[field].type.push(batch_.texts.restore(values_[field]), batch_.columns[field]);
  }
  batch_.places.times.push_back(stamp_);
  has_rows_ = true;
  if (++batch_.rows >= Batch::usual_rows(values_.size())) flush();
}

void VcdSampler::flush() {
  recorder_.add(batch_);
  batch_.clear(values_.size());
}

void VcdSampler::finish() {
  if (time_) end_time();
  flush();
  if (has_rows_) return;
  throw Error(clock_ ? "the trace is empty: the clock never rises"
                     : "the trace is empty: it has no time stamps");
}

}  // namespace ltlpath
