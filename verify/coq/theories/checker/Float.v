(** Binary floating-point numbers of any precision, with directed rounding.

    Only the direction of each rounding is proved. Its size does not matter to soundness, so the choice of exponents
    needs no proof. Exponents are unbounded: a frequency may be as small as 2^-N. *)

From Coq Require Export Reals Lra Lia Psatz Bool.
From Bignums Require Export BigZ.
Open Scope R_scope.

Record float := Float { mantissa : bigZ; exponent : bigZ }.

Definition two_to (e : Z) : R := powerRZ 2 e.
Definition real (x : float) : R := IZR (BigZ.to_Z (mantissa x)) * two_to (BigZ.to_Z (exponent x)).
Coercion real : float >-> R.

Lemma two_to_pos e : 0 < two_to e.
Proof. apply powerRZ_lt. lra. Qed.

Lemma two_to_add a b : two_to (a + b) = two_to a * two_to b.
Proof. apply powerRZ_add. lra. Qed.

Lemma two_to_whole e : (0 <= e)%Z -> IZR (2 ^ e) = two_to e.
Proof. destruct e; [easy | | lia]. intros _. apply Zpower_pos_powerRZ. Qed.

Lemma floor_le a b : (0 < b)%Z -> IZR (a / b) * IZR b <= IZR a.
Proof. intros Hb. rewrite <- mult_IZR. apply IZR_le. generalize (Z.mul_div_le a b Hb). lia. Qed.

Definition whole (n : bigZ) := Float n 0.
Definition zero := whole 0.
Definition one := whole 1.
Definition negate x := Float (- mantissa x) (exponent x).
Definition half x := Float (mantissa x) (exponent x - 1).
Definition is_zero x := BigZ.eqb (mantissa x) 0.
Definition is_nonneg x := BigZ.leb 0 (mantissa x).
Definition is_pos x := BigZ.ltb 0 (mantissa x).
Definition width x := BigZ.log2 (BigZ.abs (mantissa x)).

Lemma whole_real n : whole n = IZR (BigZ.to_Z n) :> R.
Proof. apply Rmult_1_r. Qed.

Lemma zero_real : zero = 0 :> R.
Proof. apply whole_real. Qed.

Lemma one_real : one = 1 :> R.
Proof. apply whole_real. Qed.

Lemma negate_real x : negate x = - x :> R.
Proof. unfold real. cbn [negate mantissa exponent]. rewrite BigZ.spec_opp, opp_IZR. ring. Qed.

Lemma is_zero_real x : is_zero x = true -> x = 0 :> R.
Proof. unfold is_zero, real. rewrite BigZ.spec_eqb. intros ->%Z.eqb_eq. apply Rmult_0_l. Qed.

Lemma is_nonneg_spec (x : float) : BoolSpec (0 <= x) (x < 0) (is_nonneg x).
Proof.
  unfold is_nonneg, real. rewrite BigZ.spec_leb. change (BigZ.to_Z 0) with 0%Z.
  pose proof (two_to_pos (BigZ.to_Z (exponent x))).
  case Z.leb_spec; [intros ?%IZR_le | intros ?%IZR_lt]; constructor; nra.
Qed.

Lemma is_pos_spec (x : float) : BoolSpec (0 < x) (x <= 0) (is_pos x).
Proof.
  unfold is_pos, real. rewrite BigZ.spec_ltb. change (BigZ.to_Z 0) with 0%Z.
  pose proof (two_to_pos (BigZ.to_Z (exponent x))).
  case Z.ltb_spec; [intros ?%IZR_lt | intros ?%IZR_le]; constructor; nra.
Qed.

(** The mantissa of x, rounded down, at the exponent e. *)
Definition floor_at e x := BigZ.shiftr (mantissa x) (e - exponent x).

Lemma floor_at_le e x : Float (floor_at e x) e <= x.
Proof.
  unfold real, floor_at. cbn [mantissa exponent]. rewrite BigZ.spec_shiftr, BigZ.spec_sub.
  generalize (BigZ.to_Z (mantissa x)), (BigZ.to_Z (exponent x)), (BigZ.to_Z e). intros n old new.
  destruct (Z_le_gt_dec old new).
  - replace new with (new - old + old)%Z at 2 by lia.
    rewrite Z.shiftr_div_pow2, two_to_add, <- (two_to_whole (new - old)), <- Rmult_assoc by lia.
    apply Rmult_le_compat_r; [apply Rlt_le, two_to_pos | apply floor_le; lia].
  - replace old with (- (new - old) + new)%Z at 2 by lia.
    rewrite Z.shiftr_mul_pow2, mult_IZR, two_to_add, two_to_whole by lia. lra.
Qed.

Section Rounding.
  Variable bits : bigZ.

  Definition round_down x :=
    let excess := (width x - bits)%bigZ in
    if BigZ.ltb 0 excess then let e := (exponent x + excess)%bigZ in Float (floor_at e x) e else x.

  Lemma round_down_le x : round_down x <= x.
  Proof. unfold round_down. destruct BigZ.ltb; [apply floor_at_le | lra]. Qed.

  Definition add_down x y :=
    if is_zero x then y else if is_zero y then x else
    let e := (BigZ.max (exponent x + width x) (exponent y + width y) - bits)%bigZ in
    Float (floor_at e x + floor_at e y) e.

  Lemma add_down_le x y : add_down x y <= x + y.
  Proof.
    unfold add_down. destruct (is_zero x) eqn:Hx; [apply is_zero_real in Hx; lra|].
    destruct (is_zero y) eqn:Hy; [apply is_zero_real in Hy; lra|].
    set (e := BigZ.sub _ _). generalize (floor_at_le e x), (floor_at_le e y).
    unfold real at 1 3 5. cbn [mantissa exponent]. rewrite BigZ.spec_add, plus_IZR. lra.
  Qed.

  Definition mul_down x y := round_down (Float (mantissa x * mantissa y) (exponent x + exponent y)).

  Lemma mul_down_le x y : mul_down x y <= x * y.
  Proof.
    eapply Rle_trans; [apply round_down_le|]. unfold real. cbn [mantissa exponent].
    rewrite BigZ.spec_mul, BigZ.spec_add, mult_IZR, two_to_add. lra.
  Qed.

  Definition div_down x y :=
    let e := (exponent x + width x - width y - bits)%bigZ in Float (floor_at e x / mantissa y) (e - exponent y).

  Lemma div_down_le x (y : float) : 0 < y -> div_down x y * y <= x.
  Proof.
    intros Hy. unfold div_down. set (e := BigZ.sub _ bits). eapply Rle_trans; [|apply (floor_at_le e)].
    revert Hy. unfold real. cbn [mantissa exponent]. rewrite BigZ.spec_div, BigZ.spec_sub.
    generalize (BigZ.to_Z (floor_at e x)), (BigZ.to_Z (mantissa y)), (BigZ.to_Z (exponent y)), (BigZ.to_Z e).
    intros n d k s Hy. assert (Hd : (0 < d)%Z) by (apply lt_IZR; generalize (two_to_pos k); nra).
    generalize (Rmult_le_compat_r _ _ _ (Rlt_le _ _ (two_to_pos s)) (floor_le n d Hd)).
    replace (two_to s) with (two_to (s - k) * two_to k) by (rewrite <- two_to_add; f_equal; lia). lra.
  Qed.

  Definition add_up x y := negate (add_down (negate x) (negate y)).
  Definition mul_up x y := negate (mul_down (negate x) y).
  Definition div_up x y := negate (div_down (negate x) y).

  Lemma add_up_ge (x y : float) : x + y <= add_up x y.
  Proof. generalize (add_down_le (negate x) (negate y)). unfold add_up. rewrite !negate_real. lra. Qed.

  Lemma mul_up_ge (x y : float) : x * y <= mul_up x y.
  Proof. generalize (mul_down_le (negate x) y). unfold mul_up. rewrite !negate_real. lra. Qed.

  Lemma div_up_ge (x y : float) : 0 < y -> x <= div_up x y * y.
  Proof. intros Hy. generalize (div_down_le (negate x) y Hy). unfold div_up. rewrite !negate_real. lra. Qed.
End Rounding.

(** y - x, with enough bits to have the right sign. *)
Definition excess y x := add_down (BigZ.max (width x) (width y) + 2) y (negate x).
Definition at_most x y := is_nonneg (excess y x).
Definition below x y := is_pos (excess y x).

Lemma excess_le y x : excess y x <= y - x.
Proof. eapply Rle_trans; [apply add_down_le|]. rewrite negate_real. lra. Qed.

Lemma at_most_le x y : at_most x y = true -> x <= y.
Proof. unfold at_most. generalize (excess_le y x). case is_nonneg_spec; [lra | easy]. Qed.

Lemma below_lt x y : below x y = true -> x < y.
Proof. unfold below. generalize (excess_le y x). case is_pos_spec; [lra | easy]. Qed.

(** The last branch is never taken. It is there so that [at_most] need not be proved complete. *)
Definition min_down x y :=
  if at_most x y then x else if at_most y x then y
  else Float (BigZ.min (mantissa x) (floor_at (exponent x) y)) (exponent x).
Definition max_up x y := negate (min_down (negate x) (negate y)).

Lemma min_down_le x y : min_down x y <= x /\ min_down x y <= y.
Proof.
  unfold min_down. destruct (at_most x y) eqn:H; [apply at_most_le in H; lra|].
  destruct (at_most y x) eqn:H'; [apply at_most_le in H'; lra|].
  split; [|eapply Rle_trans; [|apply (floor_at_le (exponent x))]];
    (apply Rmult_le_compat_r; [apply Rlt_le, two_to_pos|]); apply IZR_le; cbn [mantissa]; rewrite BigZ.spec_min; lia.
Qed.

Lemma max_up_ge (x y : float) : x <= max_up x y /\ y <= max_up x y.
Proof. generalize (min_down_le (negate x) (negate y)). unfold max_up. rewrite !negate_real. lra. Qed.
