#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace lathe {

/// Returns once the file or folder is on the disk. Some disks report only then that they are full.
std::error_code synchronize(const std::filesystem::path& path);

/// A hidden folder inside the output folder. What is written there replaces earlier results only
/// on commit(), and is otherwise removed.
class Staging {
 public:
  /// Throws an InputError if nothing can be written there.
  explicit Staging(std::filesystem::path folder);
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  ~Staging();

  const std::filesystem::path& path() const { return path_; }
  void writeText(const std::string& name, const std::string& text) const;
  /// Moves all files or none. Returns the paths in their final places.
  std::vector<std::filesystem::path> commit();

  /// Two ways for commit() to replace nothing. If it would, either the earlier files move to a new
  /// subfolder of about this name, or else the new ones do. The first way goes before the second.
  void setEarlierAside(std::string subfolder) { forEarlier_ = std::move(subfolder); }
  void yieldToEarlier(std::string subfolder) { forNew_ = std::move(subfolder); }

  /// Without a commit(), the hidden folder stays for rescue().
  void outlastFailure() { lasts_ = true; }
  /// Makes a subfolder of the hidden one that an earlier run left behind, if it did.
  static void rescue(const std::filesystem::path& folder, const std::string& hidden, const std::string& subfolder);

 private:
  void moveIntoPlace(const std::vector<std::filesystem::path>& names);
  void requireReplaceable(const std::filesystem::path& name) const;

  std::filesystem::path folder_;
  std::filesystem::path path_;
  std::string forEarlier_;
  std::string forNew_;
  bool lasts_ = false;
};

/// Keeps a file, if there is one, under a second name while a run replaces it. The spare stays unless it is
/// discarded, or the file was not replaced after all.
class Backup {
 public:
  explicit Backup(std::filesystem::path file);
  Backup(const Backup&) = delete;
  Backup& operator=(const Backup&) = delete;
  ~Backup();

  void discard();

 private:
  std::filesystem::path file_;
  std::filesystem::path backup_;
};

}  // namespace lathe
