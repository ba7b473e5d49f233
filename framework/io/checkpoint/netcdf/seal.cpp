// HDF5's own checksums leave out its indices and heaps, and accept a block of zeros. Damage there gives wrong numbers
// or a crash, so a file is checked as a whole before HDF5 sees it.
#include "seal.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <fstream>

#include "lathe/io/checkpoint/dataset.hpp"
#include "lathe/numerics/error.hpp"

namespace lathe {
namespace {

constexpr std::string_view sealStart = "\nlathe crc32 ";
// Eight hexadecimal digits and a line break follow the start.
constexpr std::size_t sealLength = sealStart.size() + 9;
constexpr std::string_view hdf5Signature = "\x89HDF\r\n\x1a\n";

// Reads the bytes of a file at any place.
class Bytes {
 public:
  explicit Bytes(const std::filesystem::path& path) : file_(path, std::ios::binary | std::ios::ate) {
    check();
    size_ = static_cast<std::size_t>(file_.tellg());
  }

  std::size_t size() const { return size_; }

  // Returns `count` bytes from `start` on, or fewer where the file ends sooner.
  std::string at(std::size_t start, std::size_t count) {
    std::string bytes(std::min(count, size_ - start), '\0');
    file_.seekg(static_cast<std::streamoff>(start));
    file_.read(bytes.data(), std::ssize(bytes));
    check();
    return bytes;
  }

 private:
  void check() const {
    if (!file_) throw ComputationError(std::generic_category().message(errno));
  }

  std::ifstream file_;
  std::size_t size_ = 0;
};

// Returns the seal for the first `length` bytes of the file.
std::string sealOf(Bytes& file, std::size_t length) {
  // Empirical: 256 KiB make for few reads and take little memory. The checksum does not depend on the size.
  constexpr std::size_t block = 1U << 18U;
  uLong sum = 0;
  for (std::size_t start = 0; start < length; start += block) {
    const std::string bytes = file.at(start, std::min(block, length - start));
    sum = crc32_z(sum, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  }
  std::array<char, 17> digits{};
  std::snprintf(digits.data(), digits.size(), "%08lx", sum);
  return std::string(sealStart) + digits.data() + "\n";
}

// Returns the end-of-file address in HDF5's superblock. The format puts these eight bytes, lowest first, at a place
// that depends on the version in byte 8.
std::size_t statedLength(const std::string& head) {
  const std::size_t start = head[8] == 0 ? 40 : head[8] == 1 ? 44 : 28;
  std::size_t length = 0;
  for (std::size_t i = 8; i-- > 0;) length = length << 8U | static_cast<unsigned char>(head[start + i]);
  return length;
}

}  // namespace

void seal(const std::filesystem::path& path) {
  Bytes bytes(path);
  const std::string line = sealOf(bytes, bytes.size());
  std::ofstream file(path, std::ios::binary | std::ios::app);
  file << line;
  file.close();
  if (!file) throw ComputationError(std::generic_category().message(errno));
}

FileCondition latheInspectDataset(const std::filesystem::path& path) {
  Bytes file(path);
  if (file.size() == 0) return FileCondition::empty;
  const std::size_t body = file.size() - std::min(file.size(), sealLength);
  if (const std::string last = file.at(body, sealLength); last.starts_with(sealStart))
    return last == sealOf(file, body) ? FileCondition::sound : FileCondition::damaged;
  // The end-of-file address starts at byte 44 at the latest, and has eight bytes.
  constexpr std::size_t headLength = 52;
  const std::string head = file.at(0, headLength);
  if (head.starts_with("CDF")) return FileCondition::classic;
  if (!hdf5Signature.starts_with(head.substr(0, hdf5Signature.size()))) return FileCondition::foreign;
  if (head.size() < headLength || file.size() < statedLength(head)) return FileCondition::cutShort;
  return body == statedLength(head) ? FileCondition::damaged : FileCondition::unsealed;
}

}  // namespace lathe
