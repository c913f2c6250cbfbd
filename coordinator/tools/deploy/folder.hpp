#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <string_view>

namespace chromesh::deploy {

enum class Access { plain, executable, secret };

/// The folder of --dir, which ends up whole or as it was found. Names are relative to it, and
/// their parents are made as needed.
class Folder {
 public:
  /// Throws InputError unless `path` is an empty folder or can be made.
  explicit Folder(std::filesystem::path path);
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  /// Without keep(), removes what was written.
  ~Folder();

  std::filesystem::path operator/(std::string_view name) const { return path_ / name; }

  void make(std::string_view name) const;
  void write(std::string_view name, std::string_view text, Access access = Access::plain) const;
  void stream(std::string_view name, const std::function<void(std::ostream&)>& writer) const;
  void copy(const std::filesystem::path& from, std::string_view name) const;

  void keep() { kept_ = true; }

 private:
  std::filesystem::path prepare(std::string_view name) const;

  std::filesystem::path path_;
  bool made_ = false;
  bool kept_ = false;
};

}  // namespace chromesh::deploy
