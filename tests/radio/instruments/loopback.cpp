// A SoapySDR device that hears what it sends, in real time, and writes what is done to it in the file `log`.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <chrono>
#include <complex>
#include <deque>
#include <fstream>
#include <mutex>
#include <random>
#include <thread>

using Sample = std::complex<float>;
using Clock = std::chrono::steady_clock;

class Loopback : public SoapySDR::Device {
    std::ofstream log;
    std::mutex lock;
    std::deque<Sample> air;
    std::minstd_rand chance;
    Clock::time_point due = Clock::now();
    double hz[2] = {0, 0}, rate = 240e3, turns = 0;
    bool duplex;
    int streams[2] = {0, 1};

    void note(const char *what, int direction, double value = 0) {
        std::lock_guard<std::mutex> held(lock);
        log << (direction == SOAPY_SDR_TX ? "tx " : "rx ") << what << " " << (long long)value << std::endl;
    }

public:
    Loopback(SoapySDR::Kwargs arguments) : log(arguments["log"]), duplex(!arguments.count("half")) {}
    size_t getNumChannels(int) const override { return 1; }
    bool getFullDuplex(int, size_t) const override { return duplex; }
    std::vector<double> listSampleRates(int, size_t) const override { return {rate}; }
    double getSampleRate(int, size_t) const override { return rate; }
    SoapySDR::Range getGainRange(int, size_t) const override { return {-10, 50}; }
    void setGain(int direction, size_t, double db) override { note("gain", direction, db); }
    void setFrequency(int direction, size_t, double value, const SoapySDR::Kwargs &) override {
        note("tune", direction, hz[direction] = value);
    }
    SoapySDR::Stream *setupStream(int direction, const std::string &, const std::vector<size_t> &,
                                  const SoapySDR::Kwargs &) override {
        return (SoapySDR::Stream *)&streams[direction];
    }
    int activateStream(SoapySDR::Stream *stream, int, long long, size_t) override {
        return note("on", *(int *)stream), 0;
    }
    int deactivateStream(SoapySDR::Stream *stream, int, long long) override { return note("off", *(int *)stream), 0; }
    int writeStream(SoapySDR::Stream *, const void *const *buffers, size_t count, int &, long long, long) override {
        std::lock_guard<std::mutex> held(lock);
        count = std::min<size_t>(count, 1000);
        air.insert(air.end(), (const Sample *)buffers[0], (const Sample *)buffers[0] + count);
        return count;
    }
    int readStream(SoapySDR::Stream *, void *const *buffers, size_t count, int &, long long &, long) override {
        due = std::max(due, Clock::now() - std::chrono::seconds(1)) + std::chrono::microseconds(int(1e6 * count / rate));
        std::this_thread::sleep_until(due);
        std::lock_guard<std::mutex> held(lock);
        std::normal_distribution<float> noise(0, 0.003f);
        for (size_t n = 0; n < count; n++) {
            Sample heard(noise(chance), noise(chance));
            turns += (hz[SOAPY_SDR_TX] - hz[SOAPY_SDR_RX]) / rate;
            if (!air.empty()) heard += air.front() * Sample(std::polar(0.5, 2 * M_PI * turns)), air.pop_front();
            ((Sample *)buffers[0])[n] = heard;
        }
        return count;
    }
};

static SoapySDR::Registry entry(
    "loopback", [](const SoapySDR::Kwargs &arguments) { return SoapySDR::KwargsList{arguments}; },
    [](const SoapySDR::Kwargs &arguments) -> SoapySDR::Device * { return new Loopback(arguments); },
    SOAPY_SDR_ABI_VERSION);
