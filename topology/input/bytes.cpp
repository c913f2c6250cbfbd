#include "chromesh/topology/input/bytes.hpp"

#define ZLIB_CONST
#include <fmt/format.h>
#include <sys/stat.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "chromesh/topology/limits.hpp"

namespace chromesh::topology {
namespace {

using namespace std::string_view_literals;

void check_size(std::uint64_t bytes) {
  if (bytes <= limits::unpacked_bytes) return;
  throw Unreadable(fmt::format("larger than the limit of {} GiB", limits::unpacked_bytes >> 30));
}

class FileBytes : public ByteSource {
 public:
  explicit FileBytes(const std::string& path)
      : file_(path == "-" ? stdin : std::fopen(path.c_str(), "rbe")) {
    if (!file_) throw Unreadable(std::generic_category().message(errno));
    struct stat status{};
    if (::fstat(::fileno(file_.get()), &status) == 0) {
      check_size(static_cast<std::uint64_t>(status.st_size));
    }
  }

  std::string_view next() override {
    const std::size_t bytes = std::fread(chunk_.data(), 1, chunk_.size(), file_.get());
    if (std::ferror(file_.get()) != 0) throw Unreadable(std::generic_category().message(errno));
    return {chunk_.data(), bytes};
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const {
      if (file != stdin) std::fclose(file);
    }
  };
  std::unique_ptr<std::FILE, Close> file_;
  std::string chunk_ = std::string(chunk_bytes, '\0');
};

class MemoryBytes : public ByteSource {
 public:
  explicit MemoryBytes(std::string_view content) : rest_(content) {}

  std::string_view next() override {
    const std::string_view chunk = rest_.substr(0, chunk_bytes);
    rest_.remove_prefix(chunk.size());
    return chunk;
  }

 private:
  std::string_view rest_;
};

void refuse_archives(std::string_view start) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> signatures = {{
      {"PK\3\4"sv, "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV"},
      {"\xd0\xcf\x11\xe0"sv, "an Excel workbook; save the sheet as CSV"},
      {"\xfd\x37zXZ"sv, "packed with xz; pipe it through `xz -dc` and give - as the file"},
      {"BZh91AY&SY"sv, "packed with bzip2; pipe it through `bzip2 -dc` and give - as the file"},
      {"\x28\xb5\x2f\xfd"sv, "packed with zstd; pipe it through `zstd -dc` and give - as the file"},
  }};
  for (const auto& [signature, advice] : signatures) {
    if (start.starts_with(signature)) throw Unreadable(fmt::format("the file is {}", advice));
  }
  if (start.size() > 263 && start.substr(257, 6) == "ustar\0"sv) {
    throw Unreadable("the file is a tar archive; unpack it first");
  }
}

class UnpackedBytes : public ByteSource {
 public:
  explicit UnpackedBytes(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {
    fetch();
    if (!input_.starts_with("\x1f\x8b")) return;
    output_.resize(chunk_bytes);
    constexpr int gzip_wrapper = 16;
    if (inflateInit2(&stream_, MAX_WBITS + gzip_wrapper) != Z_OK) throw std::bad_alloc();
  }
  UnpackedBytes(const UnpackedBytes&) = delete;
  UnpackedBytes& operator=(const UnpackedBytes&) = delete;
  ~UnpackedBytes() override {
    if (packed()) inflateEnd(&stream_);
  }

  std::string_view next() override {
    const std::string_view chunk = packed() ? inflate_chunk() : plain_chunk();
    if (bytes_out_ == 0) refuse_archives(chunk);
    bytes_out_ += chunk.size();
    check_size(bytes_out_);
    if (bytes_out_ > limits::line_bytes &&
        bytes_out_ > limits::packing_ratio * (bytes_in_ - input_.size())) {
      throw Unreadable(fmt::format(
          "the file unpacks to more than the limit of {} times its size; if it really is a graph, "
          "unpack it first",
          limits::packing_ratio));
    }
    return chunk;
  }

 private:
  bool packed() const { return !output_.empty(); }

  bool fetch() {
    if (input_.empty()) {
      input_ = source_->next();
      bytes_in_ += input_.size();
    }
    return !input_.empty();
  }

  std::string_view plain_chunk() {
    fetch();
    return std::exchange(input_, {});
  }

  std::string_view inflate_chunk() {
    stream_.next_out = reinterpret_cast<Bytef*>(output_.data());
    stream_.avail_out = chunk_bytes;
    while (stream_.avail_out > 0) {
      if (!fetch() && between_members_) break;
      stream_.next_in = reinterpret_cast<const Bytef*>(input_.data());
      stream_.avail_in = static_cast<uInt>(input_.size());
      const int status = inflate(&stream_, Z_NO_FLUSH);
      input_.remove_prefix(input_.size() - stream_.avail_in);
      between_members_ = status == Z_STREAM_END;
      if (between_members_) {
        inflateReset(&stream_);
      } else if (status != Z_OK) {
        throw Unreadable(status == Z_BUF_ERROR ? "the gzip data is cut short"
                                               : "the gzip data is damaged");
      }
    }
    return {output_.data(), chunk_bytes - stream_.avail_out};
  }

  std::unique_ptr<ByteSource> source_;
  std::string_view input_;
  std::string output_;
  z_stream stream_{};
  bool between_members_ = false;
  std::uint64_t bytes_in_ = 0;
  std::uint64_t bytes_out_ = 0;
};

}  // namespace

std::unique_ptr<ByteSource> file_bytes(const std::string& path) {
  return std::make_unique<FileBytes>(path);
}

std::unique_ptr<ByteSource> memory_bytes(std::string_view content) {
  return std::make_unique<MemoryBytes>(content);
}

std::unique_ptr<ByteSource> unpacked(std::unique_ptr<ByteSource> source) {
  return std::make_unique<UnpackedBytes>(std::move(source));
}

}  // namespace chromesh::topology
