#include <mpi.h>
#include <omp.h>

#include <array>
#include <cstdlib>
#include <string_view>
#include <thread>

#include "algorithms/distributed/distributed.hpp"
#include "bench/harness/runner.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"

namespace {

using namespace std::chrono_literals;

/// MPI_Barrier would spin, and take a core from the cells that other ranks are timing.
void quiet_barrier() {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &request);
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;)
    std::this_thread::sleep_for(1ms);
}

void send_to_first(std::string_view bytes) {
  if (bytes.size() > std::numeric_limits<int>::max())
    throw ltlpath::Error("a report is too long to send");
  MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, 0, 0, MPI_COMM_WORLD);
}

std::string receive_from(std::size_t rank) {
  MPI_Status status;
  MPI_Probe(static_cast<int>(rank), 0, MPI_COMM_WORLD, &status);
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  std::string bytes(size, '\0');
  MPI_Recv(bytes.data(), size, MPI_BYTE, static_cast<int>(rank), 0, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  return bytes;
}

ltlpath::cli::Cluster join_cluster(ltlpath::mpi::Traffic& traffic) {
  int rank = 0;
  int ranks = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  return {.rank = static_cast<std::size_t>(rank),
          .ranks = static_cast<std::size_t>(ranks),
          .barrier = quiet_barrier,
          // Most errors strike every rank. Rank 0 then ends the job before the others repeat it.
          .before_error = [rank] { std::this_thread::sleep_for(rank == 0 ? 0s : 3s); },
          .prepare =
              [&traffic](const ltlpath::Formula& formula) {
                return ltlpath::mpi::prepare_distributed(formula, traffic);
              },
          .traffic =
              [&traffic] {
                const std::array<std::uint64_t, 2> own{traffic.messages, traffic.bytes};
                std::array<std::uint64_t, 2> all{};
                MPI_Reduce(own.data(), all.data(), 2, MPI_UINT64_T, MPI_SUM, 0, MPI_COMM_WORLD);
                return std::pair(all[0], all[1]);
              },
          .agree =
              [](bool value) {
                int shared = value ? 1 : 0;
                MPI_Bcast(&shared, 1, MPI_INT, 0, MPI_COMM_WORLD);
                return shared != 0;
              },
          .send = send_to_first,
          .receive = receive_from};
}

}  // namespace

int main(int argc, char** argv) {
  using namespace ltlpath;
  // A cell's process is started by a rank, and is not one itself.
  if (argc > 1 && std::string_view(argv[1]) == bench::kCellCommand) return cli::run(argc, argv, {});

  // A launcher gives each rank a terminal, wherever the output really goes.
  setenv("NO_COLOR", "1", 0);
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &provided);
  mpi::Traffic traffic;
  const cli::Cluster cluster = join_cluster(traffic);
  if (provided < MPI_THREAD_SERIALIZED) {
    omp_set_max_active_levels(0);
    if (cluster.rank == 0)
      cli::tell("note", "this MPI does not allow threads, so each rank runs on one");
  }
  const int status = cli::run(argc, argv, cluster);
  if (status == cli::kFailure) MPI_Abort(MPI_COMM_WORLD, status);
  quiet_barrier();
  MPI_Finalize();
  return status;
}
