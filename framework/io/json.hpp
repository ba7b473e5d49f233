#pragma once

#include "lathe/interfaces/writer.hpp"

// The JSON objects of docs/commands.md.
namespace lathe {

std::string toJson(const Result& result);
/// One entry of a study's runs.
std::string toJson(const StudyLayout& layout, std::span<const std::size_t> choice, const Result& result);
std::string failureJson(const std::string& message);

}  // namespace lathe
