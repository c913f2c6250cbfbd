#include "chromesh/protocol/version.hpp"

#include <fmt/format.h>
#include <link.h>

#include <cstring>
#include <span>

namespace chromesh {
namespace {

using ProgramHeader = ElfW(Phdr);
using NoteHeader = ElfW(Nhdr);

std::string build_id_among(std::span<const unsigned char> notes, std::size_t alignment) {
  const auto padded = [&](std::size_t size) {
    return (size + alignment - 1) / alignment * alignment;
  };
  for (std::size_t at = 0; at + sizeof(NoteHeader) <= notes.size();) {
    NoteHeader note{};
    std::memcpy(&note, &notes[at], sizeof note);
    const std::size_t content = padded(at + sizeof note + note.n_namesz);
    if (content + note.n_descsz > notes.size()) break;
    if (note.n_type == NT_GNU_BUILD_ID && note.n_namesz == sizeof ELF_NOTE_GNU &&
        std::memcmp(&notes[at + sizeof note], ELF_NOTE_GNU, sizeof ELF_NOTE_GNU) == 0) {
      std::string hex;
      for (const unsigned byte : notes.subspan(content, note.n_descsz))
        hex += fmt::format("{:02x}", byte);
      return hex;
    }
    at = padded(content + note.n_descsz);
  }
  return {};
}

// The first object that the loader lists is the program itself.
int read_build_id(dl_phdr_info* program, std::size_t /*size*/, void* out) {
  std::string& id = *static_cast<std::string*>(out);
  for (const ProgramHeader& segment : std::span(program->dlpi_phdr, program->dlpi_phnum)) {
    if (segment.p_type != PT_NOTE || !id.empty()) continue;
    const std::uintptr_t address = program->dlpi_addr + segment.p_vaddr;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers.
    const auto* notes = reinterpret_cast<const unsigned char*>(address);
    id = build_id_among({notes, segment.p_memsz}, segment.p_align == 8 ? 8 : 4);
  }
  return 1;
}

}  // namespace

std::string_view release() { return CHROMESH_RELEASE; }

const std::string& executable_id() {
  static const std::string id = [] {
    std::string found;
    dl_iterate_phdr(read_build_id, &found);
    return found;
  }();
  return id;
}

}  // namespace chromesh
