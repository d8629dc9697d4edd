#include "lib/columns/value_log.hpp"

#include <algorithm>

#include "lib/columns/terms.hpp"

namespace ltlpath {
namespace {

/// A Value, with the place of its text in the log where it has a code.
struct Record {
  double number;
  std::int64_t detail : 48;
  std::uint8_t kind;
  bool has_text;
};

/// By term: whether to show it. What stands inside prev() is about another row.
std::vector<bool> worth_showing(const Predicate& predicate) {
  const std::vector<Term>& terms = predicate.terms;
  std::vector<bool> earlier(terms.size());
  std::vector<bool> shown(terms.size());
  for (std::size_t id = terms.size(); id-- > 0;) {
    const Term& term = terms[id];
    const bool is_side = id == predicate.left || id == predicate.right;
    shown[id] = !earlier[id] && (term.op == Term::Op::Column || looks_back(term.op) ||
                                 (is_side && arity(term.op) > 0));
    if (arity(term.op) >= 1) earlier[term.left] = earlier[id] || looks_back(term.op);
    if (arity(term.op) == 2) earlier[term.right] = earlier[id] || looks_back(term.op);
  }
  return shown;
}

/// How many rows back the deepest prev() reaches.
std::size_t reach_of(const Predicate& predicate) {
  std::vector<std::size_t> reaches;
  for (const Term& term : predicate.terms) {
    const std::size_t left = arity(term.op) >= 1 ? reaches[term.left] : 0;
    const std::size_t right = arity(term.op) == 2 ? reaches[term.right] : 0;
    reaches.push_back(std::max(left, right) + (looks_back(term.op) ? 1 : 0));
  }
  return std::ranges::max(reaches);
}

}  // namespace

ValueLog::ValueLog(Selection selection) : selection_(std::move(selection)) {
  for (std::size_t i = 0; i < selection_.tests.size(); ++i) {
    if (selection_.tests[i].predicate.use != Use::Boolean)
      tests_.emplace(selection_.tests[i].atom, i);
  }
  for (std::size_t field = 0; field < selection_.fields.size() && !tests_.empty(); ++field) {
    if (selection_.fields[field].type.use != Use::Boolean) fields_.push_back(field);
  }
}

void ValueLog::append(const Batch& batch, std::size_t first, std::size_t count) {
  if (fields_.empty()) return;
  std::vector<std::int64_t> places(batch.texts.size(), -1);  // by code
  std::vector<Record> records;
  records.reserve(count * fields_.size());
  for (std::size_t row = first; row < first + count; ++row) {
    for (const std::size_t field : fields_) {
      const Value value = batch.columns[field][row];
      if (value.has_code() && places[value.detail] < 0) {
        const std::string_view text = batch.texts.text(value.detail);
        const std::size_t size = text.size();
        places[value.detail] = static_cast<std::int64_t>(texts_.size());
        texts_.append(&size, sizeof size);
        texts_.append(text.data(), size);
      }
      records.push_back({value.number, value.has_code() ? places[value.detail] : value.detail,
                         value.kind, value.has_code()});
    }
  }
  rows_.append(records.data(), records.size() * sizeof(Record));
}

Value ValueLog::load(std::size_t row, std::size_t field, Dictionary& texts) const {
  const std::size_t slot = std::ranges::lower_bound(fields_, field) - fields_.begin();
  Record record{};
  rows_.read((row * fields_.size() + slot) * sizeof record, &record, sizeof record);
  Value value{record.number, static_cast<std::int32_t>(record.detail), Value::Kind{record.kind}};
  if (!record.has_text) return value;
  std::size_t size = 0;
  texts_.read(record.detail, &size, sizeof size);
  std::string text(size, '\0');
  texts_.read(record.detail + sizeof size, text.data(), size);
  value.detail = texts.add(text);
  return value;
}

// The atom is decided again, alone, on just the rows that it can see from the position.
std::vector<TermValue> ValueLog::values_behind(
    const Atom& atom, std::size_t position,
    const std::function<std::size_t(std::size_t)>& row_of) const {
  const auto found = tests_.find(atom);
  if (found == tests_.end() || !is_whole()) return {};
  const Selection::Test& logged = selection_.tests[found->second];
  const Selection alone({&atom, 1}, selection_.missing, {});
  const Selection::Test& test = alone.tests[0];

  Batch batch;
  batch.clear(alone.fields.size());
  batch.rows = std::min(position, reach_of(test.predicate)) + 1;
  for (const auto side : {&Selection::Test::left, &Selection::Test::right}) {
    for (std::size_t i = 0; i < (test.*side).steps.size(); ++i) {
      const Selection::Step& step = (test.*side).steps[i];
      if (step.op != Term::Op::Column) continue;
      for (Series& column = batch.columns[step.index]; column.size() < batch.rows;) {
        const std::size_t row = row_of(position + 1 - batch.rows + column.size());
        column.push(load(row, (logged.*side).steps[i].index, batch.texts));
      }
    }
  }
  Lineage lineage;
  lineage.traces.resize(batch.rows);
  lineage.link();
  lineage.before[0] = Lineage::kNone;

  const std::vector<bool> shown = worth_showing(test.predicate);
  std::map<TermId, TermValue> values;
  FirstFault ignored;
  TermEvaluator(alone).decide(test, batch, lineage, ignored, [&](TermId id, const Series& column) {
    constexpr std::size_t kTermBytes = 100;
    if (!shown[id]) return;
    const Value value = column[batch.rows - 1];
    values[id] = {to_string(test.predicate.terms, id, kTermBytes), value.kind,
                  spell(value, batch.texts)};
  });
  std::vector<TermValue> in_order;
  in_order.reserve(values.size());
  for (auto& [id, value] : values) in_order.push_back(std::move(value));
  return in_order;
}

}  // namespace ltlpath
