// Implements Communicator with MPI and Epetra, in a library of its own so that a serial run never loads them.
// MPI's default handler ends the job on any error, so its calls return none.
#include <Epetra_BlockMap.h>
#include <Epetra_Import.h>
#include <Epetra_MpiComm.h>
#include <Epetra_MpiDistributor.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "lathe/numerics/library_limits.hpp"
#include "lathe/runtime/ranks/communicator.hpp"

namespace lathe {
namespace {

Epetra_BlockMap mapOf(const std::vector<Chunk>& chunks, const Epetra_Comm& ranks) {
  std::vector<int> ids;
  std::vector<int> sizes;
  for (const auto& [id, size] : chunks) {
    ids.push_back(id);
    sizes.push_back(size);
  }
  return {-1, static_cast<int>(chunks.size()), ids.data(), sizes.data(), 0, ranks};
}

// Carries out one planned exchange. Epetra's importer finds who sends what to whom. Its own transfer goes through two
// buffers as large as the array, so MPI is told where the chunks lie instead.
class Importer final : public Exchange {
 public:
  Importer(const Epetra_BlockMap& held, const Epetra_BlockMap& wanted, MPI_Comm group) : group_(group) {
    const Epetra_Import import(wanted, held);
    const auto keep = [&](int from, int to) {
      copies_.push_back({held.FirstPointInElement(from), wanted.FirstPointInElement(to), held.ElementSize(from)});
    };
    for (int i = 0; i < import.NumSameIDs(); ++i) keep(i, i);
    for (int i = 0; i < import.NumPermuteIDs(); ++i) keep(import.PermuteFromLIDs()[i], import.PermuteToLIDs()[i]);
    for (int first = 0, end = 0; first < import.NumExportIDs(); first = end) {
      while (end < import.NumExportIDs() && import.ExportPIDs()[end] == import.ExportPIDs()[first]) ++end;
      sends_.push_back({import.ExportPIDs()[first], typeOf(held, import.ExportLIDs() + first, end - first)});
    }
    const auto& routes = dynamic_cast<const Epetra_MpiDistributor&>(import.Distributor());
    for (int i = 0, first = 0; i < routes.NumReceives(); first += routes.LengthsFrom()[i++])
      receives_.push_back(
          {routes.ProcsFrom()[i], typeOf(wanted, import.RemoteLIDs() + first, routes.LengthsFrom()[i])});
    for (int i = 0; i < import.NumRemoteIDs(); ++i) doubles_ += wanted.ElementSize(import.RemoteLIDs()[i]);
    requests_.resize(sends_.size() + receives_.size());
  }

  Importer(const Importer&) = delete;
  Importer& operator=(const Importer&) = delete;

  ~Importer() override {
    for (Message& message : sends_) MPI_Type_free(&message.type);
    for (Message& message : receives_) MPI_Type_free(&message.type);
  }

  void perform(View held, Span wanted) const override {
    MPI_Request* request = requests_.data();
    for (const Message& from : receives_) MPI_Irecv(wanted.data(), 1, from.type, from.rank, tag, group_, request++);
    for (const Message& to : sends_) MPI_Isend(held.data(), 1, to.type, to.rank, tag, group_, request++);
    for (const auto& [from, to, size] : copies_) std::copy_n(&held[from], size, &wanted[to]);
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
  }

  Index messages() const override { return std::ssize(receives_); }
  Index doubles() const override { return doubles_; }

 private:
  static constexpr int tag = 1;  // This keeps exchanges apart from the messages to the leader, whose tag is 0.

  struct Copy {
    int from;
    int to;
    int size;
  };
  struct Message {
    int rank;
    MPI_Datatype type;
  };

  static MPI_Datatype typeOf(const Epetra_BlockMap& map, const int* chunks, int count) {
    std::vector<int> starts;
    std::vector<int> sizes;
    for (const int chunk : std::span(chunks, count)) {
      starts.push_back(map.FirstPointInElement(chunk));
      sizes.push_back(map.ElementSize(chunk));
    }
    MPI_Datatype type = MPI_DATATYPE_NULL;
    MPI_Type_indexed(count, sizes.data(), starts.data(), MPI_DOUBLE, &type);
    MPI_Type_commit(&type);
    return type;
  }

  MPI_Comm group_;
  std::vector<Copy> copies_;
  std::vector<Message> sends_;
  std::vector<Message> receives_;
  Index doubles_ = 0;
  mutable std::vector<MPI_Request> requests_;
};

// Calls work(start, count) on consecutive parts of the items, each short enough for one call of MPI.
template <class Item, class Work>
void inParts(std::span<Item> items, const Work& work) {
  constexpr std::size_t longest = 1U << 30U;  // MPI counts in a signed 32-bit int, whose largest power of 2 this is.
  for (std::size_t start = 0; start < items.size(); start += longest)
    work(&items[start], static_cast<int>(std::min(longest, items.size() - start)));
}

Index lengthOf(const std::vector<Chunk>& chunks) {
  Index length = 0;
  for (const Chunk& chunk : chunks) length += chunk.size;
  return length;
}

// Implements Communicator on one MPI communicator.
class Ranks final : public Communicator {
 public:
  explicit Ranks(MPI_Comm group) : group_(group), epetra_(group) {}

  bool allowsThreads() const override {
    int provided = 0;
    MPI_Query_thread(&provided);
    return provided >= MPI_THREAD_FUNNELED;
  }
  int rank() const override { return epetra_.MyPID(); }
  int size() const override { return epetra_.NumProc(); }
  void sum(Span values) const override { reduce(values, MPI_SUM); }
  void max(Span values) const override { reduce(values, MPI_MAX); }

  void broadcast(int from, std::span<std::byte> bytes) const override {
    inParts(bytes, [&](std::byte* part, int count) { MPI_Bcast(part, count, MPI_BYTE, from, group_); });
  }

  void sendToLeader(std::span<const std::byte> bytes) const override {
    inParts(bytes, [&](const std::byte* part, int count) { MPI_Send(part, count, MPI_BYTE, 0, 0, group_); });
  }

  void receive(int from, std::span<std::byte> bytes) const override {
    inParts(bytes,
            [&](std::byte* part, int count) { MPI_Recv(part, count, MPI_BYTE, from, 0, group_, MPI_STATUS_IGNORE); });
  }

  std::unique_ptr<Exchange> plan(const std::vector<Chunk>& held, const std::vector<Chunk>& wanted) const override {
    // Epetra and MPI find a chunk by an offset of 32 bits. All ranks must fail alike.
    auto longest = static_cast<double>(std::max(lengthOf(held), lengthOf(wanted)));
    max(Span(&longest, 1));
    narrowed(static_cast<Index>(longest), "MPI", "Lower n, or use more ranks");
    const Epetra_BlockMap source = mapOf(held, epetra_);
    return std::make_unique<Importer>(source, mapOf(wanted, epetra_), group_);
  }

  std::unique_ptr<Communicator> first(int count) const override {
    MPI_Comm part = MPI_COMM_NULL;
    MPI_Comm_split(group_, rank() < count ? 0 : MPI_UNDEFINED, rank(), &part);
    return part == MPI_COMM_NULL ? nullptr : std::make_unique<Ranks>(part);
  }

  std::optional<int> waitForAll(int value, double timeout) const override {
    // Empirical: a shorter sleep keeps the core busy, and a longer one delays the ranks.
    constexpr std::chrono::milliseconds pollInterval(1);
    least_ = value;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &least_, 1, MPI_INT, MPI_MIN, group_, &request);
    for (const double start = MPI_Wtime(); MPI_Wtime() - start < timeout;) {
      int isDone = 0;
      MPI_Test(&request, &isDone, MPI_STATUS_IGNORE);
      if (isDone != 0) return least_;
      std::this_thread::sleep_for(pollInterval);
    }
    return std::nullopt;
  }

  void finish() const override { MPI_Finalize(); }
  void abort(int status) const override { MPI_Abort(group_, status); }

 private:
  void reduce(Span values, MPI_Op operation) const {
    inParts(values,
            [&](double* part, int count) { MPI_Allreduce(MPI_IN_PLACE, part, count, MPI_DOUBLE, operation, group_); });
  }

  MPI_Comm group_;
  Epetra_MpiComm epetra_;
  mutable int least_ = 0;  // MPI may still write this after waitForAll() has given up.
};

}  // namespace

Communicator* latheStartMpi() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  return new Ranks(MPI_COMM_WORLD);
}

}  // namespace lathe
