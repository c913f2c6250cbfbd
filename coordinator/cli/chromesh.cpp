#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

#include "chromesh/coordinator/main.hpp"

#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
// The arrays of a graph with millions of vertices are read at random, and with small pages nearly
// each read walks the page table. Many systems hand out huge pages only to those who ask.
void* operator new(std::size_t bytes) {
  constexpr std::size_t huge_page = std::size_t{1} << 21;
  auto* block = static_cast<char*>(std::malloc(bytes));
  if (block == nullptr) throw std::bad_alloc();
  if (bytes >= 16 * huge_page) {
    const std::size_t lead = -reinterpret_cast<std::uintptr_t>(block) % huge_page;
    madvise(block + lead, (bytes - lead) / huge_page * huge_page, MADV_HUGEPAGE);
  }
  return block;
}
void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept { std::free(block); }
#endif

int main(int argc, char** argv) { return chromesh::main(argc, argv, {}); }
