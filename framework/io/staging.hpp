#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace lathe {

/// Returns once the file or folder is on the disk. Some disks report only then that they are full.
std::error_code synchronize(const std::filesystem::path& path);

/// Keeps a run that fails from spoiling earlier results. Files are written to a hidden folder inside the output folder.
/// They replace earlier results only on commit(), and are otherwise removed.
class Staging {
 public:
  /// Makes the hidden folder. Throws an InputError if nothing can be written in `folder`.
  explicit Staging(std::filesystem::path folder);
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  ~Staging();

  const std::filesystem::path& path() const { return path_; }
  void writeText(const std::string& name, const std::string& text) const;
  /// Moves all files or none. Returns the paths in their final places.
  std::vector<std::filesystem::path> commit();

  /// Makes commit() move the earlier files to a new subfolder of about this name, if it would replace any.
  void setEarlierAside(std::string subfolder) { subfolderForEarlier_ = std::move(subfolder); }
  /// Makes commit() put the new files in a new subfolder of about this name, if they would replace any. If both are
  /// asked for, setEarlierAside() wins.
  void yieldToEarlier(std::string subfolder) { subfolderForNew_ = std::move(subfolder); }

  /// Makes the hidden folder stay for rescue(), if there is no commit().
  void keepOnFailure() { outlastsFailure_ = true; }
  /// Turns the hidden folder that an earlier run left behind, if it left one, into a subfolder of about this name.
  static void rescue(const std::filesystem::path& folder, const std::string& hidden, const std::string& subfolder);

 private:
  void moveIntoPlace(const std::vector<std::filesystem::path>& names);
  void requireReplaceable(const std::filesystem::path& name) const;

  std::filesystem::path folder_;  // the output folder
  std::filesystem::path path_;    // the hidden folder
  std::string subfolderForEarlier_;
  std::string subfolderForNew_;
  bool outlastsFailure_ = false;
};

/// Keeps a file, if there is one, under a second name while a run replaces it. The backup stays unless it is discarded,
/// or the file was not replaced after all.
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
