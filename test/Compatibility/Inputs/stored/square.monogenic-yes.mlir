module {
  vass.system @main {
    %z = vass.counter "z"
    %x = vass.counter "x"
    %y = vass.counter "y"
    %left = vass.counter "left"
    %x_1 = vass.counter "x.1"
    %x2 = vass.counter "x2"
    %square_x = vass.counter "square_x"
    %square_y = vass.counter "square_y"
    %square_z = vass.counter "square_z"
    %square_copy = vass.counter "square_copy"
    %abs_z = vass.counter "abs_z"
    %z_1 = vass.counter "z.1"
    %test = vass.counter "test"
    %z_2 = vass.counter "z.2"
    %test_1 = vass.counter "test.1"
    %z_3 = vass.counter "z.3"
    %abs_z_1 = vass.counter "abs_z.1"
    %z_4 = vass.counter "z.4"
    %abs_z_2 = vass.counter "abs_z.2"
    %left_1 = vass.counter "left.1"
    %abs_z_3 = vass.counter "abs_z.3"
    %right = vass.counter "right"
    %x_2 = vass.counter "x.2"
    %abs_z_x = vass.counter "abs_z_x"
    %product_left = vass.counter "product_left"
    %product_right = vass.counter "product_right"
    %product_sum = vass.counter "product_sum"
    %product_twice = vass.counter "product_twice"
    %square_x_1 = vass.counter "square_x.1"
    %square_y_1 = vass.counter "square_y.1"
    %square_z_1 = vass.counter "square_z.1"
    %square_copy_1 = vass.counter "square_copy.1"
    %square_x_2 = vass.counter "square_x.2"
    %square_y_2 = vass.counter "square_y.2"
    %square_z_2 = vass.counter "square_z.2"
    %square_copy_2 = vass.counter "square_copy.2"
    %square_x_3 = vass.counter "square_x.3"
    %square_y_3 = vass.counter "square_y.3"
    %square_z_3 = vass.counter "square_z.3"
    %square_copy_3 = vass.counter "square_copy.3"
    %z_x = vass.counter "z_x"
    %abs_z_x_1 = vass.counter "abs_z_x.1"
    %test_2 = vass.counter "test.2"
    %z_5 = vass.counter "z.5"
    %test_3 = vass.counter "test.3"
    %z_6 = vass.counter "z.6"
    %z_x_1 = vass.counter "z_x.1"
    %z_7 = vass.counter "z.7"
    %z_x_2 = vass.counter "z_x.2"
    vass.state @start
    vass.state @update2
    vass.state @square2
    vass.state @square2.1
    vass.state @square2.2
    vass.state @square2.3
    vass.state @update3
    vass.state @if3
    vass.state @if3.1
    vass.state @if3.2
    vass.state @if3.3
    vass.state @if3.4
    vass.state @update3.1
    vass.state @update3.2
    vass.state @update3.3
    vass.state @update3.4
    vass.state @update3.5
    vass.state @update3.6
    vass.state @update3.7
    vass.state @update3.8
    vass.state @multiply3
    vass.state @multiply3.1
    vass.state @multiply3.2
    vass.state @multiply3.3
    vass.state @multiply3.4
    vass.state @multiply3.5
    vass.state @multiply3.6
    vass.state @multiply3.7
    vass.state @multiply3.8
    vass.state @multiply3.9
    vass.state @multiply3.10
    vass.state @multiply3.11
    vass.state @multiply3.12
    vass.state @multiply3.13
    vass.state @multiply3.14
    vass.state @update3.9
    vass.state @if3.5
    vass.state @if3.6
    vass.state @if3.7
    vass.state @if3.8
    vass.state @if3.9
    vass.state @update3.10
    vass.state @update3.11
    vass.state @update3.12
    vass.state @update3.13
    vass.state @update3.14
    vass.state @update3.15
    vass.init @start where %x >= 0 and %y >= 0 and %left == 0 and %x_1 == 0 and %x2 == 0 and %square_x == 0 and %square_y == 0 and %square_z == 0 and %square_copy == 0 and %abs_z == 0 and %z_1 == 0 and %test == 0 and %z_2 == 0 and %test_1 == 0 and %z_3 == 0 and %abs_z_1 == 0 and %z_4 == 0 and %abs_z_2 == 0 and %left_1 == 0 and %abs_z_3 == 0 and %right == 0 and %x_2 == 0 and %abs_z_x == 0 and %product_left == 0 and %product_right == 0 and %product_sum == 0 and %product_twice == 0 and %square_x_1 == 0 and %square_y_1 == 0 and %square_z_1 == 0 and %square_copy_1 == 0 and %square_x_2 == 0 and %square_y_2 == 0 and %square_z_2 == 0 and %square_copy_2 == 0 and %square_x_3 == 0 and %square_y_3 == 0 and %square_z_3 == 0 and %square_copy_3 == 0 and %z_x == 0 and %abs_z_x_1 == 0 and %test_2 == 0 and %z_5 == 0 and %test_3 == 0 and %z_6 == 0 and %z_x_1 == 0 and %z_7 == 0 and %z_x_2 == 0
    vass.target @update3.15 where 11 * %y == %x2 - 5 and %z_x_2 <= -7 and %test >= 0 and %test_1 >= 0 and %test_2 >= 0 and %test_3 >= 0 and %z == 0 and %x == 0 and %left == 0 and %x_1 == 0 and %square_x == 0 and %square_y == 0 and %square_z == 0 and %square_copy == 0 and %abs_z == 0 and %z_1 == 0 and %z_2 == 0 and %z_3 == 0 and %abs_z_1 == 0 and %z_4 == 0 and %abs_z_2 == 0 and %left_1 == 0 and %right == 0 and %abs_z_x == 0 and %product_left == 0 and %product_right == 0 and %product_sum == 0 and %product_twice == 0 and %square_x_1 == 0 and %square_y_1 == 0 and %square_z_1 == 0 and %square_copy_1 == 0 and %square_x_2 == 0 and %square_y_2 == 0 and %square_z_2 == 0 and %square_copy_2 == 0 and %square_x_3 == 0 and %square_y_3 == 0 and %square_z_3 == 0 and %square_copy_3 == 0 and %z_x == 0 and %z_5 == 0 and %z_6 == 0 and %z_x_1 == 0
    vass.transition @start -> @update2
    vass.transition @update2 -> @update2 do %x = %x - 1, %left = %left + 1, %x_1 = %x_1 + 1
    vass.transition @update2 -> @update2 do %x = %x + 1, %left = %left - 1, %x_1 = %x_1 - 1
    vass.transition @update2 -> @square2
    vass.transition @square2 -> @square2 do %left = %left - 1, %square_x = %square_x + 1, %square_copy = %square_copy + 1
    vass.transition @square2 -> @square2.1
    vass.transition @square2.1 -> @square2.1 do %square_x = %square_x - 1, %square_y = %square_y + 1, %square_z = 2 * %square_y + %square_z + 1, %square_z_1 = 2 * %square_y_1 + %square_z_1, %square_z_2 = 2 * %square_y_2 + %square_z_2, %square_z_3 = 2 * %square_y_3 + %square_z_3
    vass.transition @square2.1 -> @square2.2
    vass.transition @square2.2 -> @square2.2 do %x2 = %x2 + 1, %square_z = %square_z - 1
    vass.transition @square2.2 -> @square2.3
    vass.transition @square2.3 -> @square2.3 do %square_y = %square_y - 1, %square_copy = %square_copy - 1
    vass.transition @square2.3 -> @update3
    vass.transition @update3 -> @update3 do %z = %z - 1, %abs_z = %abs_z + 1, %z_1 = %z_1 + 1
    vass.transition @update3 -> @update3 do %z = %z + 1, %abs_z = %abs_z - 1, %z_1 = %z_1 - 1
    vass.transition @update3 -> @if3 choices [0 at 3:1]
    vass.transition @if3 -> @if3.1
    vass.transition @if3.1 -> @if3.1 do %z_1 = %z_1 - 1, %test = %test - 1, %z_2 = %z_2 + 1
    vass.transition @if3.1 -> @if3.1 do %z_1 = %z_1 + 1, %test = %test + 1, %z_2 = %z_2 - 1
    vass.transition @if3.1 -> @if3.2 do %test = %test - 1
    vass.transition @update3 -> @if3.3 choices [1 at 3:1]
    vass.transition @if3.3 -> @if3.4
    vass.transition @if3.4 -> @if3.4 do %z_1 = %z_1 - 1, %test_1 = %test_1 + 1, %z_3 = %z_3 + 1
    vass.transition @if3.4 -> @if3.4 do %z_1 = %z_1 + 1, %test_1 = %test_1 - 1, %z_3 = %z_3 - 1
    vass.transition @if3.2 -> @update3.1
    vass.transition @update3.1 -> @update3.1 do %abs_z = %abs_z - 1, %abs_z_1 = %abs_z_1 - 1
    vass.transition @update3.1 -> @update3.1 do %abs_z = %abs_z + 1, %abs_z_1 = %abs_z_1 + 1
    vass.transition @if3.4 -> @update3.2
    vass.transition @update3.2 -> @update3.2 do %z_3 = %z_3 - 1, %z_4 = %z_4 + 1
    vass.transition @update3.2 -> @update3.2 do %z_3 = %z_3 + 1, %z_4 = %z_4 - 1
    vass.transition @update3.1 -> @update3.3
    vass.transition @update3.3 -> @update3.3 do %z_2 = %z_2 - 1, %z_4 = %z_4 + 1
    vass.transition @update3.3 -> @update3.3 do %z_2 = %z_2 + 1, %z_4 = %z_4 - 1
    vass.transition @update3.2 -> @update3.4
    vass.transition @update3.4 -> @update3.4 do %abs_z = %abs_z - 1, %abs_z_2 = %abs_z_2 + 1
    vass.transition @update3.4 -> @update3.4 do %abs_z = %abs_z + 1, %abs_z_2 = %abs_z_2 - 1
    vass.transition @update3.3 -> @update3.5
    vass.transition @update3.5 -> @update3.5 do %abs_z_1 = %abs_z_1 - 1, %abs_z_2 = %abs_z_2 + 1
    vass.transition @update3.5 -> @update3.5 do %abs_z_1 = %abs_z_1 + 1, %abs_z_2 = %abs_z_2 - 1
    vass.transition @update3.4 -> @update3.6
    vass.transition @update3.5 -> @update3.6
    vass.transition @update3.6 -> @update3.7
    vass.transition @update3.7 -> @update3.7 do %abs_z_2 = %abs_z_2 - 1, %left_1 = %left_1 + 1, %abs_z_3 = %abs_z_3 + 1
    vass.transition @update3.7 -> @update3.7 do %abs_z_2 = %abs_z_2 + 1, %left_1 = %left_1 - 1, %abs_z_3 = %abs_z_3 - 1
    vass.transition @update3.7 -> @update3.8
    vass.transition @update3.8 -> @update3.8 do %x_1 = %x_1 - 1, %right = %right + 1, %x_2 = %x_2 + 1
    vass.transition @update3.8 -> @update3.8 do %x_1 = %x_1 + 1, %right = %right - 1, %x_2 = %x_2 - 1
    vass.transition @update3.8 -> @multiply3
    vass.transition @multiply3 -> @multiply3 do %left_1 = %left_1 - 1, %product_left = %product_left + 1, %product_sum = %product_sum + 1
    vass.transition @multiply3 -> @multiply3.1
    vass.transition @multiply3.1 -> @multiply3.1 do %right = %right - 1, %product_right = %product_right + 1, %product_sum = %product_sum + 1
    vass.transition @multiply3.1 -> @multiply3.2
    vass.transition @multiply3.2 -> @multiply3.2 do %product_sum = %product_sum - 1, %square_x_1 = %square_x_1 + 1, %square_copy_1 = %square_copy_1 + 1
    vass.transition @multiply3.2 -> @multiply3.3
    vass.transition @multiply3.3 -> @multiply3.3 do %square_z = 2 * %square_y + %square_z, %square_x_1 = %square_x_1 - 1, %square_y_1 = %square_y_1 + 1, %square_z_1 = 2 * %square_y_1 + %square_z_1 + 1, %square_z_2 = 2 * %square_y_2 + %square_z_2, %square_z_3 = 2 * %square_y_3 + %square_z_3
    vass.transition @multiply3.3 -> @multiply3.4
    vass.transition @multiply3.4 -> @multiply3.4 do %product_twice = %product_twice + 1, %square_z_1 = %square_z_1 - 1
    vass.transition @multiply3.4 -> @multiply3.5
    vass.transition @multiply3.5 -> @multiply3.5 do %square_y_1 = %square_y_1 - 1, %square_copy_1 = %square_copy_1 - 1
    vass.transition @multiply3.5 -> @multiply3.6
    vass.transition @multiply3.6 -> @multiply3.6 do %product_left = %product_left - 1, %square_x_2 = %square_x_2 + 1, %square_copy_2 = %square_copy_2 + 1
    vass.transition @multiply3.6 -> @multiply3.7
    vass.transition @multiply3.7 -> @multiply3.7 do %square_z = 2 * %square_y + %square_z, %square_z_1 = 2 * %square_y_1 + %square_z_1, %square_x_2 = %square_x_2 - 1, %square_y_2 = %square_y_2 + 1, %square_z_2 = 2 * %square_y_2 + %square_z_2 + 1, %square_z_3 = 2 * %square_y_3 + %square_z_3
    vass.transition @multiply3.7 -> @multiply3.8
    vass.transition @multiply3.8 -> @multiply3.8 do %product_twice = %product_twice - 1, %square_z_2 = %square_z_2 - 1
    vass.transition @multiply3.8 -> @multiply3.9
    vass.transition @multiply3.9 -> @multiply3.9 do %square_y_2 = %square_y_2 - 1, %square_copy_2 = %square_copy_2 - 1
    vass.transition @multiply3.9 -> @multiply3.10
    vass.transition @multiply3.10 -> @multiply3.10 do %product_right = %product_right - 1, %square_x_3 = %square_x_3 + 1, %square_copy_3 = %square_copy_3 + 1
    vass.transition @multiply3.10 -> @multiply3.11
    vass.transition @multiply3.11 -> @multiply3.11 do %square_z = 2 * %square_y + %square_z, %square_z_1 = 2 * %square_y_1 + %square_z_1, %square_z_2 = 2 * %square_y_2 + %square_z_2, %square_x_3 = %square_x_3 - 1, %square_y_3 = %square_y_3 + 1, %square_z_3 = 2 * %square_y_3 + %square_z_3 + 1
    vass.transition @multiply3.11 -> @multiply3.12
    vass.transition @multiply3.12 -> @multiply3.12 do %product_twice = %product_twice - 1, %square_z_3 = %square_z_3 - 1
    vass.transition @multiply3.12 -> @multiply3.13
    vass.transition @multiply3.13 -> @multiply3.13 do %square_y_3 = %square_y_3 - 1, %square_copy_3 = %square_copy_3 - 1
    vass.transition @multiply3.13 -> @multiply3.14
    vass.transition @multiply3.14 -> @multiply3.14 do %abs_z_x = %abs_z_x + 1, %product_twice = %product_twice - 2
    vass.transition @multiply3.14 -> @update3.9
    vass.transition @update3.9 -> @update3.9 do %abs_z_x = %abs_z_x - 1, %z_x = %z_x + 1, %abs_z_x_1 = %abs_z_x_1 + 1
    vass.transition @update3.9 -> @update3.9 do %abs_z_x = %abs_z_x + 1, %z_x = %z_x - 1, %abs_z_x_1 = %abs_z_x_1 - 1
    vass.transition @update3.9 -> @if3.5 choices [0 at 3:1]
    vass.transition @if3.5 -> @if3.6
    vass.transition @if3.6 -> @if3.6 do %z_4 = %z_4 - 1, %test_2 = %test_2 - 1, %z_5 = %z_5 + 1
    vass.transition @if3.6 -> @if3.6 do %z_4 = %z_4 + 1, %test_2 = %test_2 + 1, %z_5 = %z_5 - 1
    vass.transition @if3.6 -> @if3.7 do %test_2 = %test_2 - 1
    vass.transition @update3.9 -> @if3.8 choices [1 at 3:1]
    vass.transition @if3.8 -> @if3.9
    vass.transition @if3.9 -> @if3.9 do %z_4 = %z_4 - 1, %test_3 = %test_3 + 1, %z_6 = %z_6 + 1
    vass.transition @if3.9 -> @if3.9 do %z_4 = %z_4 + 1, %test_3 = %test_3 - 1, %z_6 = %z_6 - 1
    vass.transition @if3.7 -> @update3.10
    vass.transition @update3.10 -> @update3.10 do %z_x = %z_x - 1, %z_x_1 = %z_x_1 - 1
    vass.transition @update3.10 -> @update3.10 do %z_x = %z_x + 1, %z_x_1 = %z_x_1 + 1
    vass.transition @if3.9 -> @update3.11
    vass.transition @update3.11 -> @update3.11 do %z_6 = %z_6 - 1, %z_7 = %z_7 + 1
    vass.transition @update3.11 -> @update3.11 do %z_6 = %z_6 + 1, %z_7 = %z_7 - 1
    vass.transition @update3.10 -> @update3.12
    vass.transition @update3.12 -> @update3.12 do %z_5 = %z_5 - 1, %z_7 = %z_7 + 1
    vass.transition @update3.12 -> @update3.12 do %z_5 = %z_5 + 1, %z_7 = %z_7 - 1
    vass.transition @update3.11 -> @update3.13
    vass.transition @update3.13 -> @update3.13 do %z_x = %z_x - 1, %z_x_2 = %z_x_2 + 1
    vass.transition @update3.13 -> @update3.13 do %z_x = %z_x + 1, %z_x_2 = %z_x_2 - 1
    vass.transition @update3.12 -> @update3.14
    vass.transition @update3.14 -> @update3.14 do %z_x_1 = %z_x_1 - 1, %z_x_2 = %z_x_2 + 1
    vass.transition @update3.14 -> @update3.14 do %z_x_1 = %z_x_1 + 1, %z_x_2 = %z_x_2 - 1
    vass.transition @update3.13 -> @update3.15
    vass.transition @update3.14 -> @update3.15
  }
}
