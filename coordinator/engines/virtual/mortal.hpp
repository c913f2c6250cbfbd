#pragma once

#include <utility>

#include "chromesh/coordinator/engines/virtual/world.hpp"
#include "chromesh/protocol/memory_storage.hpp"

namespace chromesh::coordinator {

/// A simulated process, which can die in the middle of anything. Its code runs on, to no effect.
class Mortal {
 public:
  Mortal(World& world, World::Role role) : world_(world), role_(role) {}
  Mortal(const Mortal&) = delete;
  Mortal& operator=(const Mortal&) = delete;
  virtual ~Mortal() = default;

 protected:
  /// A file of the process.
  class Disk final : public wire::MemoryStorage {
   public:
    Disk(wire::Bytes& bytes, Mortal& owner) : MemoryStorage(bytes), owner_(owner) {}

    void truncate(std::uint64_t size) override {
      if (owner_.survives()) MemoryStorage::truncate(size);
    }
    void append(wire::ByteView bytes) override {
      if (!owner_.alive_) return;
      const bool fatal = owner_.is_struck();
      MemoryStorage::append(fatal ? bytes.first(owner_.world_.tear(bytes.size())) : bytes);
      if (fatal) owner_.kill();
    }

   private:
    Mortal& owner_;
  };

  /// Asked before each effect.
  bool survives() {
    if (alive_ && is_struck()) kill();
    return alive_;
  }
  void kill() {
    if (std::exchange(alive_, false)) died();
  }

  virtual bool is_struck() { return world_.kills(role_); }
  virtual void died() = 0;

  World& world_;
  World::Role role_;
  bool alive_ = false;
  /// Counts its starts.
  std::uint32_t life_ = 0;
};

}  // namespace chromesh::coordinator
