#include "lib/columns/text_watch.hpp"

#include <algorithm>

#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kMostValues = 256;

}  // namespace

void AbsentText::offer(std::string_view value) {
  if (values.size() < kMostValues || equal_ignoring_case(value, text)) values.emplace(value);
}

const std::string* text_sought(const Selection::Test& test) {
  const Predicate& predicate = test.predicate;
  if (predicate.relation != Atom::Relation::Equal && predicate.relation != Atom::Relation::NotEqual)
    return nullptr;
  const Term& right = predicate.terms[predicate.right];
  const bool fits = predicate.terms[predicate.left].op == Term::Op::Column &&
                    right.op == Term::Op::Text && predicate.use == Use::Text;
  return fits ? &right.text : nullptr;
}

TextWatch::TextWatch(const Selection& selection) {
  for (const Selection::Test& test : selection.tests) {
    const std::string* sought = text_sought(test);
    if (sought == nullptr) continue;
    absent_.resize(selection.fields.size());
    std::vector<AbsentText>& absent = absent_[test.left.field];
    std::string text = to_utf8(*sought);
    if (std::ranges::find(absent, text, &AbsentText::text) == absent.end())
      absent.push_back({selection.names[selection.fields[test.left.field].name], std::move(text)});
  }
}

void TextWatch::observe(const Batch& batch) {
  for (std::size_t field = 0; field < absent_.size(); ++field) {
    std::vector<AbsentText>& absent = absent_[field];
    if (absent.empty()) continue;
    const Series& column = batch.columns[field];
    std::vector<std::uint8_t> is_held(batch.texts.size());
    for (std::size_t row = 0; row < batch.rows; ++row) is_held[column.details()[row]] = 1;
    std::vector<std::string_view> held;
    for (std::size_t code = 1; code < is_held.size(); ++code) {
      if (is_held[code] != 0) held.push_back(batch.texts.text(static_cast<std::int32_t>(code)));
    }
    std::erase_if(absent, [&](const AbsentText& one) {
      return std::ranges::find(held, one.text) != held.end();
    });
    for (AbsentText& one : absent) {
      for (const std::string_view value : held) one.offer(value);
    }
  }
}

std::vector<AbsentText> TextWatch::finish() const {
  std::vector<AbsentText> all;
  for (const std::vector<AbsentText>& absent : absent_)
    all.insert(all.end(), absent.begin(), absent.end());
  return all;
}

}  // namespace ltlpath
