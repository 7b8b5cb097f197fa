// Precompiled, as src/pch/common.hpp is.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>
