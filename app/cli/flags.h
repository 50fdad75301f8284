#pragma once

#include "core/base/setting.h"

#include <CLI/CLI.hpp>

namespace ringdown::cli {

/// A flag whose text goes to `take`. An Error from it is wrong usage.
CLI::Option* addFlag(CLI::App& command, const std::string& flag, const std::string& help,
                     const std::function<void(const std::string&)>& take);

/// The flag, help and range of a declared setting.
CLI::Option* addFlag(CLI::App& command, const SettingInfo& setting, const std::function<void(SettingValue)>& take);

/// A flag for each setting. `owner` must outlive the parsing.
template <class Owner>
void addFlags(CLI::App& command, const std::vector<Setting<Owner>>& settings, Owner& owner) {
    for (const Setting<Owner>& setting : settings)
        addFlag(command, setting, [set = setting.set, &owner](SettingValue value) { set(owner, value); });
}

} // namespace ringdown::cli
