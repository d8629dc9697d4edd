#include "python/native/engine.hpp"

#include <fmt/format.h>
#include <nanobind/stl/optional.h>

#include "checking/account.hpp"
#include "checking/check.hpp"
#include "checking/patterns.hpp"
#include "checking/picture.hpp"
#include "python/native/frames.hpp"
#include "python/native/unlocked.hpp"

namespace ltlpath::python {
namespace {

Recording read_paths(const Settings& settings, std::span<const std::string> paths,
                     const Keeping& keeping) {
  ReadOptions options = settings.reading;
  options.keep = keeping;
  const std::span<const Atom> atoms = settings.formula.atoms();
  return options.merging ? read_merged(paths, atoms, options)
                         : read_trace(paths[0], atoms, options);
}

nb::object as_tuple(const std::optional<Counts>& counts) {
  return counts ? nb::make_tuple(counts->work, counts->depth, counts->rounds)
                : nb::object(nb::none());
}

}  // namespace

Engine::Engine(const nb::list& formulas, const nb::dict& keywords)
    : settings_(formulas, keywords),
      for_one_(settings_.formula,
               {.check = settings_.check, .every_verdict = true, .cut_short = true}),
      for_many_(settings_.formula, {.check = settings_.check, .cut_short = true}) {
  settings_.reading = reading_to_check(settings_.formula, settings_.reading);
}

template <class Use>
Data Engine::load(nb::handle data, Use use) {
  Data loaded;
  if (PyList_CheckExact(data.ptr())) {
    for (const nb::handle path : data) loaded.paths.emplace_back(nb::cast<nb::bytes>(path).c_str());
    const Unlocked unlocked;
    use(read_paths(settings_, loaded.paths, settings_.reading.keep));
    return loaded;
  }
  if (settings_.reading.merging) throw Error("merge takes a list of paths");
  std::unique_ptr<FrameReader> reader = std::move(idle_reader_);
  if (!reader) reader = std::make_unique<FrameReader>(settings_.formula.atoms(), settings_.reading);
  loaded.frame = frame_of(data, *reader);
  {
    const Unlocked unlocked;
    use(reader->read(loaded.frame, settings_.reading.keep));
  }
  idle_reader_ = std::move(reader);
  return loaded;
}

Recording Engine::read_again(const Data& data, Keeping keeping) const {
  keeping.group = settings_.reading.keep.group;
  if (!data.paths.empty()) return read_paths(settings_, data.paths, keeping);
  return FrameReader(settings_.formula.atoms(), settings_.reading).read(data.frame, keeping);
}

nb::list Engine::remarks(const Recording& recording, const Totals& totals) const {
  // Vacuity is a field of each result.
  nb::list texts = to_python(remarks_after(settings_.formula, settings_.check.at, totals, false));
  for (const std::string& note : recording.notes) texts.append(to_python(note));
  return texts;
}

nb::tuple Engine::check(nb::handle data) {
  std::optional<Recording> kept;
  std::vector<Verdicts> verdicts;
  std::vector<std::pair<Outcome, std::optional<Counts>>> outcomes;
  Outbox outbox([](Report& /*report*/) {});
  Data loaded = load(data, [&](Recording recording) {
    if (recording.traces() > 1)
      throw Error(fmt::format("the data holds {} traces; use check_many{}", recording.traces(),
                              settings_.reading.keep.group ? "" : ", or pick one with group="));
    for_one_.hear(kept.emplace(std::move(recording)), outbox,
                  [&](const Outcomes& all, Outbox& /*outbox*/) {
                    for (const Outcomes::OfProperty& own : all.properties) {
                      outcomes.emplace_back(all.outcome(0, outcomes.size()), own.counts);
                      verdicts.push_back(Verdicts::of(all.verdicts(verdicts.size())));
                    }
                  });
  });
  nb::list fields;
  std::vector<Verdict> overall;
  for (const auto& [outcome, counts] : outcomes) {
    overall.push_back(outcome.verdict);
    fields.append(nb::make_tuple(static_cast<int>(outcome.verdict), outcome.length,
                                 outcome.first_false, outcome.is_vacuous, as_tuple(counts)));
  }
  nb::list texts = remarks(kept.value(), outbox.totals);
  return nb::make_tuple(Run(shared_from_this(), std::move(loaded), std::move(kept.value()),
                            std::move(verdicts), std::move(overall)),
                        fields, texts);
}

nb::tuple Engine::check_many(nb::handle data) {
  std::optional<Recording> kept;
  VerdictTable table;
  Totals totals;
  load(data, [&](Recording recording) {
    table = for_many_.table(kept.emplace(std::move(recording)), totals);
  });
  return nb::make_tuple(to_python(kept.value().groups.keys), to_numpy(std::move(table.verdicts)),
                        to_numpy(std::move(table.vacuous)), remarks(kept.value(), totals));
}

Run::Run(std::shared_ptr<const Engine> engine, Data data, Recording recording,
         std::vector<Verdicts> verdicts, std::vector<Verdict> overall)
    : engine_(std::move(engine)),
      data_(std::move(data)),
      recording_(std::move(recording)),
      verdicts_(std::move(verdicts)),
      overall_(std::move(overall)) {}

nb::tuple Run::verdicts(std::size_t property) const {
  const Verdicts& own = verdicts_.at(property);
  return nb::make_tuple(to_numpy(own.holds),
                        own.upper ? nb::cast(to_numpy(*own.upper)) : nb::none());
}

std::vector<std::pair<std::size_t, std::size_t>> Run::violations(std::size_t property) const {
  const Unlocked unlocked;
  const Settings& settings = engine_->settings();
  const NodeId watched =
      watched_part(settings.formula, settings.formula.properties().at(property).root);
  std::vector<std::pair<std::size_t, std::size_t>> stretches;
  recording_.confirm();
  Subject{recording_}.with_trace([&](const Trace& trace) {
    for_each_failure(
        evaluate_nodes(settings.formula, {watched}, trace, settings.check.end)[0].may_hold(), 0,
        trace.length(),
        [&](std::size_t first, std::size_t last) { stretches.emplace_back(first, last); });
  });
  return stretches;
}

Recording Run::read_again(const Keeping& keeping) const {
  Recording again = engine_->read_again(data_, keeping);
  recording_.confirm();
  if (again.trace.columns() != recording_.trace.columns() ||
      !std::ranges::equal(again.ticks(), recording_.ticks()))
    throw Error("the data has changed since it was checked; check it again");
  return again;
}

std::string Run::explain(std::size_t property) const {
  const Unlocked unlocked;
  const Settings& settings = engine_->settings();
  const Recording recording = read_again({.values = true});
  return fmt::format(
      "{}: {}\n{}", word_for(overall_.at(property)),
      property_label(settings.formula, settings.formula.properties()[property]),
      Account(settings.formula, property, {recording}, settings.check.at, settings.check.end)
          .text());
}

std::string Run::picture(std::size_t property) const {
  const Unlocked unlocked;
  const Settings& settings = engine_->settings();
  return picture_of(settings.formula, property, read_again({.envelopes = true}),
                    overall_.at(property), settings.check.end);
}

}  // namespace ltlpath::python
