#include "app/cli/mpi_transport.hpp"

#include <cstdlib>
#include <string_view>

#include "app/usage_error.hpp"

#ifdef FDDISIM_HAS_MPI
#include <mpi.h>

#include <list>
#include <stdexcept>
#include <utility>
#endif

namespace fddisim::app {
namespace {

/// Starting MPI takes longer than many a study, so it is done only where a launcher has been.
bool one_of_several_ranks() {
  // By Open MPI's mpirun; by MPICH's, and by srun with PMI-2.
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const char* size = std::getenv(name)) {
      return std::string_view(size) != "1";
    }
  }
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  return std::getenv("PMIX_RANK") != nullptr &&
         (tasks == nullptr || std::string_view(tasks) != "1");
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
  if (!one_of_several_ranks()) {
    return nullptr;
  }
#ifdef FDDISIM_HAS_MPI
  return std::make_unique<MpiTransport>();
#else
  throw UsageError(
      "this build has no MPI, so each rank would run the whole study; start one process, or "
      "install libopenmpi-dev and build again");
#endif
}

}  // namespace fddisim::app
