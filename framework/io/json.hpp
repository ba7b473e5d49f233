#pragma once

#include "lathe/interfaces/writer.hpp"

// These functions write the JSON objects that docs/commands.md describes.
namespace lathe {

std::string toJson(const Result& result);
/// Returns one entry of a study's runs. `choice` has the index of each key's value.
std::string toJson(const StudyLayout& layout, std::span<const std::size_t> choice, const Result& result);
std::string failureJson(const std::string& message);

}  // namespace lathe
