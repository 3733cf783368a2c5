#include "app/cli/mpi_transport.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <string_view>

#include "app/cli/launcher.hpp"
#include "app/usage_error.hpp"

#ifdef FDDISIM_HAS_MPI
#include <mpi.h>

#include <list>
#include <stdexcept>
#include <utility>
#endif

namespace fddisim::app {
namespace {

[[noreturn]] void refuse_launch(const Launch& launch, std::string_view cause,
                                std::string_view fix) {
  throw UsageError(fmt::format(
      "this is one of several tasks ({}), but {}, so each would run the whole study and write the "
      "same files; {}, or start one task. If each task has a study and outputs of its own, set "
      "FDDISIM_ALONE=1",
      launch.evidence, cause, fix));
}

#ifdef FDDISIM_HAS_MPI

/// For the main thread only. An error in MPI ends all ranks, as is its default.
class MpiTransport final : public Transport {
 public:
  MpiTransport() {
    int granted = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &granted);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &ranks_on_machine_);
    MPI_Comm_free(&machine);
  }
  MpiTransport(const MpiTransport&) = delete;
  MpiTransport& operator=(const MpiTransport&) = delete;
  ~MpiTransport() override {
    while (!pending_.empty()) {
      forget_sent();
    }
    MPI_Finalize();
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int ranks() const override { return ranks_; }
  [[nodiscard]] int ranks_on_machine() const override { return ranks_on_machine_; }

  void send(int to, Bytes bytes) override {
    if (!std::in_range<int>(bytes.size())) {
      throw std::length_error("a message among the ranks has more than 2 GB; split the study");
    }
    PendingSend& pending = pending_.emplace_back(PendingSend{std::move(bytes), MPI_REQUEST_NULL});
    MPI_Isend(pending.bytes.data(), static_cast<int>(pending.bytes.size()), MPI_BYTE, to, 0,
              MPI_COMM_WORLD, &pending.request);
  }

  std::optional<Delivery> receive() override {
    int arrived = 0;
    MPI_Status status;
    // Open MPI's first look may only move a message into place for the second.
    for (int look = 0; look < 2 && arrived == 0; ++look) {
      MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &status);
    }
    forget_sent();
    if (arrived == 0) {
      return {};
    }
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    Delivery delivery{status.MPI_SOURCE, Bytes(static_cast<std::size_t>(size), '\0')};
    MPI_Recv(delivery.bytes.data(), size, MPI_BYTE, delivery.from, 0, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return delivery;
  }

 private:
  /// MPI reads the bytes until the request is complete.
  struct PendingSend {
    Bytes bytes;
    MPI_Request request;
  };

  void forget_sent() {
    for (int sent = 1; sent != 0 && !pending_.empty();) {
      MPI_Test(&pending_.front().request, &sent, MPI_STATUS_IGNORE);
      if (sent != 0) {
        pending_.pop_front();
      }
    }
  }

  int rank_ = 0;
  int ranks_ = 1;
  int ranks_on_machine_ = 1;
  std::list<PendingSend> pending_;
};

#endif

}  // namespace

std::unique_ptr<Transport> connect_to_ranks() {
  // Starting MPI takes longer than many a study, so it is done only where a launcher has been.
  const std::optional<Launch> launch =
      find_launch([](const char* name) { return std::getenv(name); });
  if (!launch) {
    return nullptr;
  }
#ifdef FDDISIM_HAS_MPI
  constexpr std::string_view fix =
      "use the mpirun of the MPI that fddisim was built with, or srun --mpi=pmix";
  if (!launch->offers_mpi) {
    refuse_launch(*launch, "srun has given MPI no way to join them", fix);
  }
  auto transport = std::make_unique<MpiTransport>();
  // Under a launcher that it does not understand, MPI makes each task a job of one rank.
  if (launch->surely_several && transport->ranks() == 1) {
    refuse_launch(*launch, "the MPI of this build cannot join the tasks of that launcher", fix);
  }
  return transport;
#else
  if (launch->surely_several) {
    refuse_launch(*launch, "this build has no MPI", "install libopenmpi-dev and build again");
  }
  return nullptr;
#endif
}

}  // namespace fddisim::app
