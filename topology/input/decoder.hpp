#pragma once

#include <iconv.h>

#include <memory>
#include <string>
#include <string_view>

namespace chromesh::topology {

/// Turns a file's chunks into UTF-8 in which every line ends in \n.
///
/// The encoding is, in this order: what a byte-order mark says; the one asked for; UTF-16 or
/// UTF-32 if the zero bytes show it; what an XML declaration says; UTF-8 if the first character
/// outside ASCII is well-formed in it; Windows-1252. Those are decoded here, since iconv needs
/// modules that a bare container lacks. Others go through iconv.
class Decoder {
 public:
  /// An empty `encoding` has it detected.
  explicit Decoder(std::string encoding) : name_(std::move(encoding)) {}

  /// Throws Unreadable, after it has appended all that comes before the fault.
  void append(std::string_view chunk, bool last, std::string& text);

  /// Whether the text was taken for Windows-1252 merely because it is not UTF-8.
  bool guessed() const { return guessed_; }

 private:
  enum class Kind { unopened, ascii_so_far, utf8, wide, windows1252, other };
  struct CloseConverter {
    void operator()(iconv_t converter) const { iconv_close(converter); }
  };

  void open(std::string_view& bytes);
  bool open_wide(std::string_view& bytes, bool by_mark);
  void open_named();

  // Each consumes `bytes` up to the first character that is faulty or incomplete.
  void decode_utf8(std::string_view& bytes, std::string& text);
  void decode_wide(std::string_view& bytes, std::string& text) const;
  void decode_other(std::string_view& bytes, std::string& text);

  void unify_line_ends(std::string& text, std::size_t from);

  std::string name_;
  Kind kind_ = Kind::unopened;
  std::size_t unit_bytes_ = 0;
  bool big_endian_ = false;
  bool guessed_ = false;
  bool after_return_ = false;
  std::string pending_;
  std::unique_ptr<std::remove_pointer_t<iconv_t>, CloseConverter> converter_;
};

}  // namespace chromesh::topology
