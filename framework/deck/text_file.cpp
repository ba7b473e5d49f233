#include "lathe/deck/text_file.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <optional>

#include "lathe/expression/symbols.hpp"
#include "lathe/numerics/error.hpp"

namespace lathe {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> converted(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  text.resize(text.size() - room);
  return unread == 0 ? std::optional(text) : std::nullopt;
}

// By the byte-order mark, or by the zeros around a first character that is ASCII.
const char* wideEncodingOf(std::string_view bytes) {
  if (bytes.size() < 4) return bytes == "\xFF\xFE"sv ? "UTF-16LE" : nullptr;
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.substr(2).starts_with("\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\xFE\xFF"sv) || bytes[0] == '\0') return "UTF-16BE";
  return bytes.starts_with("\xFF\xFE"sv) || bytes[1] == '\0' ? "UTF-16LE" : nullptr;
}

// A byte above 127, as Windows-1252 reads it.
const std::string& western(char byte) {
  static const std::array<std::string, 128> characters = [] {
    std::array<std::string, 128> all;
    for (std::size_t i = 0; i < all.size(); ++i)
      all.at(i) = converted({static_cast<char>(128 + i)}, "CP1252").value_or("\uFFFD");
    return all;
  }();
  return characters.at(static_cast<unsigned char>(byte) - 128);
}

[[noreturn]] void refuseBinary(std::string_view bytes, const std::string& place) {
  const bool isOffice = bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0");
  refuse(place, isOffice ? "this is a workbook or a document, not plain text. Save it as text, or a table as CSV"
                         : "this is not plain text, or it is cut short. Save it as UTF-8");
}

}  // namespace

std::string bytesOf(const std::filesystem::path& path, const std::string& what, std::size_t mostMebibytes) {
  std::error_code unreadable;
  if (std::filesystem::is_directory(path, unreadable)) refuse(path, "this is a folder. Name a " + what + " in it");
  std::ifstream file(path, std::ios::binary);
  if (!file)
    refuse(path, "cannot open the " + what + ": " + std::generic_category().message(errno) + ". Check the path");
  // Piece by piece, since a pipe has no size.
  std::string bytes;
  std::array<char, 16384> piece{};
  while (file.read(piece.data(), piece.size()).gcount() > 0) {
    bytes.append(piece.data(), file.gcount());
    if (bytes.size() <= mostMebibytes << 20U) continue;
    refuse(path, "it is larger than the limit for a " + what + ", " + std::to_string(mostMebibytes) +
                     " MiB. Check that it is the right file");
  }
  if (file.bad()) refuse(path, "cannot read the " + what + ": " + std::generic_category().message(errno));
  return bytes;
}

std::string decoded(std::string_view bytes, const std::string& name) {
  std::optional<std::string> narrow;
  if (const char* encoding = wideEncodingOf(bytes)) {
    narrow = converted(std::string(bytes), encoding);
    if (!narrow) refuseBinary(bytes, name);
  }
  std::string text;
  for (std::string_view rest = narrow ? *narrow : bytes; !rest.empty();) {
    const std::string_view before = rest;
    const char32_t character = takeCharacter(rest);
    std::string_view typed = before.substr(0, before.size() - rest.size());
    if (typed.size() == 1 && character > 127) typed = western(typed[0]);
    if (character == '\r' || character == 0x85 || character == 0x2028) {
      if (!rest.starts_with('\n') && !rest.starts_with("\r\n")) text += '\n';
    } else if (character >= ' ' || character == '\n' || character == '\t') {
      const std::string plain = typed.size() > 1 ? withPlainSigns(typed) : std::string(typed);
      text += plain.empty() || plain == " " ? plain : typed;
    } else if (character != '\f' && (character != 0x1A || !rest.empty())) {  // DOS ends a file with Ctrl-Z
      refuseBinary(bytes, name + ":" + std::to_string(std::ranges::count(text, '\n') + 1));
    }
  }
  return text;
}

std::string trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first == std::string::npos ? ""
                                    : std::string(text.substr(first, text.find_last_not_of(" \t\r\n") - first + 1));
}

}  // namespace lathe
