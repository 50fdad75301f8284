#pragma once

#include "widgets/controls/setting_row.h"

#include <algorithm>

namespace ringdown {

/// A column of controls, made from the declarations of settings.
class SettingsForm : public QWidget {
    Q_OBJECT
public:
    explicit SettingsForm(QWidget* parent = nullptr);

    SettingRow* add(const SettingInfo& info);
    /// Nothing if the form has no such setting.
    SettingRow* row(std::string_view key) const;

    /// Adds the settings that `wanted` accepts, or else all.
    template <class Owner>
    void addAll(const std::vector<Setting<Owner>>& settings,
                const std::function<bool(const SettingInfo&)>& wanted = {}) {
        for (const Setting<Owner>& setting : settings)
            if (!wanted || wanted(setting))
                add(setting);
    }

    template <class Owner>
    void display(const std::vector<Setting<Owner>>& settings, const Owner& owner) {
        for (const Setting<Owner>& setting : settings)
            if (SettingRow* control = row(setting.key))
                control->setValue(setting.get(owner));
    }

    /// `owner`, with the values that the form shows.
    template <class Owner>
    Owner read(const std::vector<Setting<Owner>>& settings, Owner owner = {}) const {
        for (const Setting<Owner>& setting : settings)
            if (const SettingRow* control = row(setting.key))
                setting.set(owner, control->value());
        return owner;
    }

signals:
    // As SettingRow's, from any row.
    void edited();
    void finished();
    void refused(const QString& why);

private:
    std::vector<SettingRow*> rows_;
};

} // namespace ringdown
