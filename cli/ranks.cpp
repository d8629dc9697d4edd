#include "cli/ranks.hpp"

#include "cli/json.hpp"

namespace ltlpath {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Report, output, remarks, notes, errors)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(AbsentText, column, text, values)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Totals::OfProperty, holding, undecided, vacuous)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Totals, traces, properties, bad_files, has_groups, unused_time,
                                   absent_group)

namespace cli {
namespace {

/// In CBOR, which takes any bytes as text.
void send_to_first(const nlohmann::json& message, const Cluster& cluster) {
  std::string bytes;
  nlohmann::json::to_cbor(message, bytes);
  cluster.send(bytes);
}

class Forwarder final : public Front {
 public:
  Forwarder(const Front& wording, const Cluster& cluster) : wording_(wording), cluster_(cluster) {}

  Recording read_alone(const std::string& path, std::span<const Atom> atoms,
                       const ReadOptions& options) override {
    return read_trace(path, atoms, options);
  }
  void describe(const CheckedFile& file, const Outcomes& outcomes, Outbox& outbox) const override {
    wording_.describe(file, outcomes, outbox);
  }
  /// A message can wait until rank 0 has done its own share, so small reports go together.
  void deliver(const Report& report) override {
    constexpr std::size_t kHeldBytes = std::size_t{1} << 24U;
    held_.push_back(report);
    bytes_ += report.output.size() + report.remarks.size();
    if (bytes_ >= kHeldBytes) send({});
  }

  void finish(const Totals& totals) {
    nlohmann::json message{{"totals", totals}};
    if (totals.cut_short) message["cut_short"] = *totals.cut_short;
    if (totals.absent_texts) message["absent_texts"] = *totals.absent_texts;
    send(std::move(message));
  }

 private:
  void send(nlohmann::json message) {
    message["reports"] = std::exchange(held_, {});
    bytes_ = 0;
    send_to_first(message, cluster_);
  }

  const Front& wording_;
  const Cluster& cluster_;
  std::vector<Report> held_;
  std::size_t bytes_ = 0;
};

Totals take_over(std::size_t rank, Front& front, const Cluster& cluster) {
  while (true) {
    const nlohmann::json message = nlohmann::json::from_cbor(cluster.receive(rank));
    for (const nlohmann::json& report : message.at("reports")) front.deliver(report.get<Report>());
    if (!message.contains("totals")) continue;
    auto totals = message.at("totals").get<Totals>();
    if (message.contains("absent_texts"))
      message.at("absent_texts").get_to(totals.absent_texts.emplace());
    if (message.contains("cut_short"))
      totals.cut_short = message.at("cut_short").get<std::size_t>();
    return totals;
  }
}

}  // namespace

Totals check_files_on_ranks(Court& court, std::span<const std::string> paths,
                            const ReadOptions& options, Front& front, const Cluster& cluster) {
  constexpr std::size_t kMostInATurn = 256;
  const std::size_t turn =
      std::clamp<std::size_t>(paths.size() / (4 * cluster.ranks), 1, kMostInATurn);
  Forwarder forwarder(front, cluster);
  Totals totals;
  for (std::size_t first = 0; first < paths.size(); first += turn) {
    const std::size_t owner = first / turn % cluster.ranks;
    const auto share = paths.subspan(first, std::min(turn, paths.size() - first));
    if (cluster.rank == 0) {
      totals.add(owner == 0 ? check_files(court, share, options, front)
                            : take_over(owner, front, cluster));
    } else if (owner == cluster.rank) {
      forwarder.finish(check_files(court, share, options, forwarder));
    }
  }
  return totals;
}

}  // namespace cli
}  // namespace ltlpath
