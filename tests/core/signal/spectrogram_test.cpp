#include "core/signal/outline.h"
#include "core/signal/spectrogram.h"
#include "tests/support/checks.h"
#include "tests/support/sounds.h"

using namespace ringdown;
using namespace ringdown::test;

class SpectrogramTest : public QObject {
    Q_OBJECT

private slots:
    void aToneIsInItsRowAtItsLevel() {
        for (const bool logarithmic : {true, false})
            for (const double frequencyHz : {100.0, 1000.0, 15000.0}) {
                const SpectrogramGrid grid{0, 2, 30, 22050, logarithmic, 40, 200};
                const Spectrogram picture = spectrogram(ringing({{frequencyHz, 1, 0.1, 0}}, 2), 44100, grid);
                const auto column = std::span(picture.levelsDb).subspan(20 * grid.rows, grid.rows);
                const auto row = static_cast<double>(std::ranges::max_element(column) - column.begin());
                QVERIFY(grid.frequencyHz(row - 0.5) < frequencyHz && frequencyHz < grid.frequencyHz(row + 1.5));
                VERIFY_NEAR(std::ranges::max(column), amplitudeToDb(0.1 * std::exp(-1.025)), 0.3);
            }
    }

    void thereIsSilenceBeyondTheSoundAndAboveItsBand() {
        const Spectrogram picture = spectrogram(withNoise(Samples(8000), 0.1), 8000, {-2, 3, 0, 8000, false, 5, 8});
        VERIFY_AT_LEAST(picture.at(2, 1), -60);
        for (const float db : {picture.at(0, 1), picture.at(4, 1), picture.at(2, 6)})
            VERIFY_AT_MOST(db, -200);
    }

    void anOutlineHasTheExtremesOfAnyStretch() {
        const Samples noise = withNoise(Samples(3000), 1);
        const Outline outline(noise, 44100);
        for (std::size_t first = 0; first < 2000; first += 128)
            for (const std::size_t length : {1, 255, 256, 1000}) {
                const auto [lowest, highest] = std::ranges::minmax(std::span(noise).subspan(first, length));
                QCOMPARE(outline.extremes(first, first + length).lowest, lowest);
                QCOMPARE(outline.extremes(first, first + length).highest, highest);
            }
        QCOMPARE(outline.peak(), peakOf(noise));
    }
};

QTEST_APPLESS_MAIN(SpectrogramTest)
#include "spectrogram_test.moc"
