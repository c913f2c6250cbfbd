// A journal is "chromesh", its version (4 bytes), and records. A record is its length (4 bytes), a
// checksum seeded with its offset (8 bytes) and a Cap'n Proto message.
//
// A writer that is killed leaves the start of a valid record: a tear, which is dropped. Anything
// else that fails its checksum is damage. A damaged length cannot pose as a tear, because the
// message states its length too.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "chromesh/protocol/control.hpp"

namespace chromesh::wire {

/// Opens a daemon's journal.
struct SeatRecord {
  std::uint64_t run = 0;
  Seat seat = 0;
};

/// Steps that a daemon is about to take.
struct InputsRecord {
  Turn turn = 0;
  Round round;
  std::vector<VertexId> vertices;
  /// By vertex in the order above, and then by port.
  std::vector<Delivery> deliveries;
  /// In a turn's first record. They come before its steps.
  std::optional<Changes> changes = {};
};

/// Opens the coordinator's journal.
struct RunRecord {
  std::uint64_t id = 0;
  /// The links' keys follow from it.
  Key secret{};
  /// All that a resumed run must share with this one.
  std::map<std::string, std::string> settings;
  /// By vertex ID, if the graph was partitioned: another build might do that differently.
  std::vector<Seat> seats = {};
};

struct ClosedRoundRecord {
  Micros duration{};
  std::uint64_t late_messages = 0;
  /// In order of arrival.
  std::vector<Report> reports;
};

/// What the coordinator has given up. It is written before any daemon is told.
struct LossRecord {
  std::vector<Seat> seats = {};
  /// One end of each.
  std::vector<LinkEnd> links = {};
  /// Whether the next closed round of the journal was open at the time.
  bool in_open_round = false;
};

/// In version 1, a report listed every step.
struct ReportV1 {
  struct Step {
    VertexId vertex{};
    /// How many of the report's uses and events are this step's.
    std::uint32_t received = 0;
    std::uint32_t sent = 0;
    std::uint32_t events = 0;
    Round wake;
  };
  struct Use {
    Port port{};
    std::uint32_t bits = 0;
  };

  std::vector<Step> steps;
  std::vector<Use> uses;
  /// Each is a kind and five values.
  std::vector<std::uint32_t> events;
  Incidents incidents;

  static constexpr std::size_t numbers_per_event = 6;
};

struct ClosedRoundRecordV1 {
  Micros duration{};
  std::vector<ReportV1> reports;
};

struct FinishedRecord {};

using Record = std::variant<SeatRecord, InputsRecord, RunRecord, ClosedRoundRecord, FinishedRecord,
                            ClosedRoundRecordV1, LossRecord>;

Bytes encode_record(const Record& record);
/// Throws ProtocolError.
Record decode_record(ByteView bytes);

/// Names the journal and the cause.
class JournalError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A journal holds bytes that no writer left there, or lacks records that it once had.
class DamagedJournal : public JournalError {
 public:
  using JournalError::JournalError;
};

/// Where a journal's bytes lie: a file, or memory in a test. Failures throw JournalError.
class Storage {
 public:
  virtual ~Storage() = default;

  virtual std::string name() const = 0;
  virtual std::uint64_t size() const = 0;
  /// The range lies within size().
  virtual void read(std::uint64_t offset, std::span<std::uint8_t> bytes) const = 0;
  virtual void truncate(std::uint64_t size) = 0;
  virtual void append(ByteView bytes) = 0;
};

class Journal {
 public:
  /// Throws DamagedJournal if the storage holds something else, or a later version.
  explicit Journal(std::unique_ptr<Storage> storage);

  std::string name() const { return storage_->name(); }

  /// The next record, or nothing at the end or at a tear: whoever reads must check that nothing it
  /// had promised is missing. Throws DamagedJournal.
  std::optional<Record> next();

  /// Goes back to the first record.
  void rewind() { end_ = 0; }

  void clear() {
    storage_->truncate(0);
    size_ = end_ = 0;
  }

  /// Writes after the last record read or written, and discards whatever lay there.
  void append(const Record& record);

 private:
  bool is_torn(std::uint64_t start, std::uint32_t length) const;
  bool is_blank_from(std::uint64_t start) const;
  [[noreturn]] void damaged(std::uint64_t start, std::string_view cause) const;

  std::unique_ptr<Storage> storage_;
  std::uint64_t size_;
  /// 0 before the first record.
  std::uint64_t end_ = 0;
};

}  // namespace chromesh::wire
