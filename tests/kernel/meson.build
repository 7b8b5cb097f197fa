# These run in the guest. scripts/test-kernel builds them and runs the tests.
executable('compositor', 'compositor.cpp', dependencies: libdrm)
executable('card-stress', 'card_stress.cpp', dependencies: libdrm)
