// What a Python Checker and its results hold.
#pragma once

#include "checking/court.hpp"
#include "checking/explain.hpp"
#include "lib/input/memory/frame_reader.hpp"
#include "python/native/results.hpp"
#include "python/native/settings.hpp"

namespace ltlpath::python {

/// Some paths, or else a frame.
struct Data {
  std::vector<std::string> paths;
  Frame frame;
};

class Run;

class Engine : public std::enable_shared_from_this<Engine> {
 public:
  Engine(const nb::list& formulas, const nb::dict& keywords);

  /// `data` is a list of paths, or a table for frame_of(). Each gives its remarks last.
  nb::tuple check(nb::handle data);
  nb::tuple check_many(nb::handle data);
  /// Once more, keeping other things.
  [[nodiscard]] Recording read_again(const Data& data, Keeping keeping) const;

  [[nodiscard]] const Settings& settings() const { return settings_; }

 private:
  /// Reads the data and calls use(recording), both without the interpreter's lock.
  template <class Use>
  Data load(nb::handle data, Use use);
  [[nodiscard]] nb::list remarks(const Recording& recording, const Totals& totals) const;

  Settings settings_;
  Court for_one_;
  Court for_many_;
  std::unique_ptr<FrameReader> idle_reader_;  // guarded by the interpreter's lock
};

/// One trace that has been checked.
class Run {
 public:
  Run(std::shared_ptr<const Engine> engine, Data data, Recording recording,
      std::vector<Verdicts> verdicts, std::vector<Verdict> overall);

  /// Where it holds, and where it may, or None if that is the same.
  [[nodiscard]] nb::tuple verdicts(std::size_t property) const;
  [[nodiscard]] std::vector<std::pair<std::size_t, std::size_t>> violations(
      std::size_t property) const;
  [[nodiscard]] std::string explain(std::size_t property) const;
  [[nodiscard]] std::string picture(std::size_t property) const;

 private:
  /// Throws Error if the data has changed since.
  [[nodiscard]] Recording read_again(const Keeping& keeping) const;

  std::shared_ptr<const Engine> engine_;
  Data data_;
  Recording recording_;
  std::vector<Verdicts> verdicts_;
  std::vector<Verdict> overall_;
};

}  // namespace ltlpath::python
