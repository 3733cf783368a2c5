find_library(NS3_CORE ns3-core REQUIRED)
add_executable(ns3_ring ns3_ring.cpp)
target_link_libraries(ns3_ring PRIVATE ${NS3_CORE})

add_executable(rounds rounds.cpp)
target_link_libraries(rounds PRIVATE fddisim_cli)
