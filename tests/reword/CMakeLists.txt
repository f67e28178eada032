file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(reword ${sources})
target_link_libraries(reword PRIVATE sparqal_api)
set_target_properties(reword PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
