find_library(NS3_CORE ns3-core REQUIRED)
foreach(peer ns3_ring ns3_mac)
  add_executable(${peer} ${peer}.cpp)
  target_link_libraries(${peer} PRIVATE ${NS3_CORE})
endforeach()

add_executable(rounds rounds.cpp)
target_link_libraries(rounds PRIVATE fddisim_cli)
link_protocols(rounds WITHOUT toy)
