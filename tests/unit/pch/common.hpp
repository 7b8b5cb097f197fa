// Precompiled. A test must still include what it uses: clang-tidy runs without.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>
