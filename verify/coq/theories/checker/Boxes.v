(** Covering a piece of a formula with boxes, on each of which r has a bounded slope and r - g stays below a ceiling.

    In g the square root gives way to a tangent. At a flat maximum that takes too many boxes, and a Taylor model
    compares the squares instead. *)

From CrowKimura Require Export Expansions Jumps Curves.

Fixpoint curve_along (bits : bigZ) (degree : nat) (X : expansion) (f : formula) : option expansion :=
  match f with
  | Constant n => Some [enclose bits n]
  | Class => Some X
  | Length => Some [integer 1]
  | Apply op a b =>
      let? P := curve_along bits degree X a in let? Q := curve_along bits degree X b in
      match op with
      | Add => Some (added bits P Q)
      | Sub => Some (less bits P Q)
      | Mul => Some (product bits degree P Q)
      | Div => quotient bits degree P Q
      | Min => Some (negated (greater bits (negated P) (negated Q)))
      | Max => Some (greater bits P Q)
      | Compare _ => None
      end
  | Abs a => let? P := curve_along bits degree X a in Some (greater bits P (negated P))
  | Power a n => let? P := curve_along bits degree X a in whole_power bits degree P (count_at n 0)
  | If _ _ _ => None
  end.

Lemma curve_along_ok bits degree {t x X} f :
  -1 <= t <= 1 -> expands t x X -> whenever (curve_along bits degree X f) (expands t (curve f x)).
Proof.
  intros Ht HX. induction f as [n | | | op a Ha b Hb | a Ha | a Ha n |]; cbn [curve_along curve]; try easy.
  - apply constant_ok, enclose_ok.
  - apply constant_ok, integer_ok.
  - apply (whenever_bind Ha). intros P HP. apply (whenever_bind Hb). intros Q HQ. destruct op; cbn [operate whenever];
      [now apply added_ok | now apply less_ok | now apply product_ok | now apply quotient_ok | |
       now apply greater_ok | easy].
    rewrite <- (Ropp_involutive (Rmin _ _)), Ropp_Rmin. auto using negated_ok, greater_ok.
  - apply (whenever_bind Ha). intros P HP. apply (expands_eq _ (greater_ok bits Ht _ _ _ _ HP (negated_ok _ _ HP))).
    unfold Rabs, Rmax. destruct Rcase_abs, Rle_dec; lra.
  - apply (whenever_bind Ha). intros P. now apply whole_power_ok.
Qed.

Section Boxes.
  Variables (bits : bigZ) (mu nu ceiling : number) (expanding : bool).
  Context (Hmu : 0 < value mu) (Hnu : 0 < value nu).
  Local Notation cost := (mutation_cost (value mu) (value nu)).

  Definition tame (r : R -> R) (a b : R) : Prop :=
    (exists K, forall x y, a <= x <= y -> y <= b -> Rabs (r y - r x) <= K * (y - x)) /\
    forall x, a <= x <= b -> 0 <= x <= 1 -> r x - cost x <= value ceiling.

  Lemma tame_join r a b c : tame r a b -> tame r b c -> tame r a c.
  Proof.
    intros [[K HK] low] [[L HL] high].
    split; [|intros x; destruct (Rle_dec x b); intros; [apply low | apply high]; lra].
    exists (Rmax K L). intros x y Hx Hy.
    assert (left : forall u v, a <= u <= v -> v <= b -> Rabs (r v - r u) <= Rmax K L * (v - u)).
    { intros u v Hu Hv. apply Rle_trans with (1 := HK u v Hu Hv), Rmult_le_compat_r; [lra | apply Rmax_l]. }
    assert (right : forall u v, b <= u <= v -> v <= c -> Rabs (r v - r u) <= Rmax K L * (v - u)).
    { intros u v Hu Hv. apply Rle_trans with (1 := HL u v Hu Hv), Rmult_le_compat_r; [lra | apply Rmax_r]. }
    destruct (Rle_dec y b); [now apply left|]. destruct (Rle_dec b x); [apply right; lra|].
    generalize (left x b ltac:(lra) ltac:(lra)) (right b y ltac:(lra) Hy) (R_dist_tri (r y) (r x) (r b)).
    unfold R_dist. lra.
  Qed.

  (** Near the square root of nu (1 - c) / (mu c). Any positive number would be sound. *)
  Definition tangent_at (c : float) : float :=
    let q := div_down bits (mul_down bits (lo (enclose bits nu)) (add_down bits one (negate c)))
                           (mul_down bits (lo (enclose bits mu)) c) in
    let e := ((exponent q + width q) / 2 - bits)%bigZ in Float (BigZ.sqrt (floor_at (2 * e) q)) e.

  Lemma tangent_above t u v : 0 < t -> 0 <= u -> 0 <= v -> 2 * sqrt (u * v) <= t * u + v / t.
  Proof.
    intros Ht Hu Hv. rewrite sqrt_mult by lra. apply Rmult_le_reg_l with t; [easy|].
    replace (t * (_ + _)) with (t ^ 2 * sqrt u ^ 2 + sqrt v ^ 2) by (rewrite !pow2_sqrt by lra; field; lra).
    generalize (pow2_ge_0 (t * sqrt u - sqrt v)). lra.
  Qed.

  (** The bound on the box [a, b], from the height and the slope at large or from the height at c. *)
  Definition box_bound (g : formula) (J : jet) (a c b : float) : option float :=
    let X := Interval a b in let t := tangent_at c in let (Mu, Nu) := (enclose bits mu, enclose bits nu) in
    let? C := jet_over bits (point c) g in
    let? T := div_positive bits Nu (point t) in
    let tilt := add bits (sub bits (mul bits Mu (point t)) T) (sub bits Mu Nu) in
    let gain Y := add bits (mul bits tilt Y) (sub bits T Mu) in
    let direct := add bits (height J) (gain X) in
    let centred := add bits (add bits (height C) (gain (point c)))
                     (mul bits (add bits (slope J) tilt) (sub bits X (point c))) in
    require at_most a c && at_most c b in Some (smaller (hi direct) (hi centred)).

  Lemma box_bound_ok g J (a c b : float) x :
    sloped (Interval a b) (curve g) J -> a <= x <= b -> 0 <= x <= 1 ->
    whenever (box_bound g J a c b) (fun top => curve g x - cost x <= top).
  Proof.
    intros HJ Hx unit. apply (whenever_bind (jet_over_ok _ _ g)). intros C HC. generalize (tangent_at c). intros t.
    apply (whenever_bind (div_positive_ok bits (enclose_ok bits nu) (point_ok t))). intros T [Ht HT].
    apply whenever_require. intros [?%at_most_le ?%at_most_le]%andb_prop. cbn [whenever].
    change (x ∈ Interval a b) in Hx. destruct (HJ x c Hx) as (Hg & s & Hs & E); [now split|].
    pose proof (sloped_height _ HC (point_ok c)) as Hc.
    set (tilt := value mu * t - value nu / t + (value mu - value nu)).
    set (gain y := tilt * y + (value nu / t - value mu)). apply Rle_trans with (curve g x + gain x).
    { unfold mutation_cost. replace (value mu * value nu * _) with (value mu * x * (value nu * (1 - x))) by ring.
      generalize (tangent_above t (value mu * x) (value nu * (1 - x)) Ht
                    ltac:(apply Rmult_le_pos; lra) ltac:(apply Rmult_le_pos; lra)).
      unfold gain, tilt. lra. }
    assert (under : forall y Y, y ∈ Y -> y <= hi Y) by now intros y Y [].
    apply smaller_ge; [|replace (curve g x + gain x) with (curve g c + gain c + (s + tilt) * (x - c))
                          by (unfold gain; lra)];
      apply under; unfold gain, tilt; auto 12 with enclosure.
  Qed.

  Definition box_expands (g : formula) (a b : float) : option unit :=
    let '(Mu, Nu, one_half) := (enclose bits mu, enclose bits nu, point (half one)) in
    let X := [mul bits (add bits (point a) (point b)) one_half; mul bits (sub bits (point b) (point a)) one_half] in
    let (ahead, back) := (scaled bits Mu (less bits [integer 1] X), scaled bits Nu X) in
    let? P := curve_along bits 8 X g in
    let room := added bits (less bits [enclose bits ceiling] P) (added bits ahead back) in
    let spare := less bits (product bits 8 room room) (scaled bits (integer 4) (product bits 8 ahead back)) in
    require is_nonneg (lo (range bits room)) && is_nonneg (lo (range bits spare)) in Some tt.

  Lemma box_expands_ok g (a b : float) x :
    a <= x <= b -> whenever (box_expands g a b) (fun _ => curve g x - cost x <= value ceiling).
  Proof.
    intros Hx. unfold box_expands. set (X := [mul bits _ _; _]).
    assert (exists t, -1 <= t <= 1 /\ x = (a + b) * / 2 + t * ((b - a) * / 2)) as (t & Ht & E).
    { destruct (Req_dec a b); [exists 0; lra|]. exists ((2 * x - a - b) / (b - a)).
      split; [split; [apply Flux.le_div | apply Flux.div_le] | field]; lra. }
    assert (HX : expands t x X).
    { assert (/ 2 ∈ point (half one)).
      { replace (/ 2) with (real (half one)); [apply point_ok|]. change (1 * / (2 * 1) = / 2). field. }
      rewrite E. apply cons_ok, constant_ok; auto with enclosure. }
    apply (whenever_bind (curve_along_ok bits 8 g Ht HX)). intros P HP.
    pose proof (scaled_ok bits _ _ _ _ (enclose_ok bits nu) HX) as back.
    pose proof (scaled_ok bits _ _ _ _ (enclose_ok bits mu) (less_ok bits _ _ _ _ (constant_ok _ _ (integer_ok 1)) HX))
      as ahead.
    pose proof (added_ok bits _ _ _ _ (less_ok bits _ _ _ _ (constant_ok _ _ (enclose_ok bits ceiling)) HP)
                  (added_ok bits _ _ _ _ ahead back)) as room.
    pose proof (less_ok bits _ _ _ _ (product_ok bits Ht 8 _ _ _ _ room room)
                  (scaled_ok bits _ _ _ _ (integer_ok 4) (product_ok bits Ht 8 _ _ _ _ ahead back))) as spare.
    apply whenever_require.
    intros [A%(nonneg_ok (range_ok bits Ht room)) B%(nonneg_ok (range_ok bits Ht spare))]%andb_prop.
    clear - A B. cbn [whenever]. unfold mutation_cost. set (y := value ceiling - _ + _) in *.
    enough (sqrt (value mu * value nu * (x * (1 - x))) <= y / 2) by (unfold y in *; lra).
    rewrite <- (sqrt_square (y / 2)) by lra. apply sqrt_le_1_alt. lra.
  Qed.

  Definition box_passes (g : formula) (a c b : float) : bool :=
    match jet_over bits (Interval a b) g with
    | None => false
    | Some J =>
        if match box_bound g J a c b with Some top => at_most top (lo (enclose bits ceiling)) | None => false end
        then true
        else if expanding then if box_expands g a b then true else false else false
    end.

  Lemma box_passes_ok g a c b : if box_passes g a c b then tame (curve g) a b else True.
  Proof.
    unfold box_passes. generalize (jet_over_ok bits (Interval a b) g). destruct jet_over as [J|]; [intros HJ | easy].
    assert (slopes : exists K, forall x y, a <= x <= y -> y <= b -> Rabs (curve g y - curve g x) <= K * (y - x)).
    { exists (hi (absolute (slope J))). intros x y Hx Hy. destruct (HJ y x) as (_ & s & Hs%absolute_ok & ->);
        [split; cbn [lo hi]; lra ..|].
      rewrite Rabs_mult, (Rabs_pos_eq (y - x)) by lra. apply Rmult_le_compat_r; [lra | apply Hs]. }
    destruct (match box_bound g J a c b with Some _ => _ | None => _ end) eqn:E.
    - split; [easy|]. intros x Hx unit. generalize (box_bound_ok g J a c b x HJ Hx unit). destruct box_bound; [|easy].
      apply at_most_le in E. destruct (enclose_ok bits ceiling). cbn [whenever]. lra.
    - destruct expanding; [|easy]. generalize (box_expands_ok g a b). destruct box_expands; [|easy].
      intros H. split; [easy|]. intros x Hx _. now apply H.
  Qed.

  (** Returns what is left of the allowance of boxes. *)
  Fixpoint cover (g : formula) (depth : nat) (allowance : Z) (a b : float) : option Z :=
    match depth with
    | O => None
    | S deeper =>
        require (0 <? allowance)%Z in
        let c := half (add_down bits a b) in
        if box_passes g a c b then Some (allowance - 1)%Z
        else let? rest := cover g deeper (allowance - 1) a c in cover g deeper rest c b
    end.

  Lemma cover_ok g depth : forall allowance a b, whenever (cover g depth allowance a b) (fun _ => tame (curve g) a b).
  Proof.
    induction depth as [|depth IH]; intros allowance a b; [easy|]. cbn [cover]. apply whenever_require. intros _.
    generalize (half (add_down bits a b)). intros c.
    assert (halves : whenever (let? rest := cover g depth (allowance - 1) a c in cover g depth rest c b)
                       (fun _ => tame (curve g) a b)).
    { apply (whenever_bind (IH _ a c)). intros rest left. apply (whenever_weaken (IH rest c b)). intros _.
      now apply tame_join. }
    generalize (box_passes_ok g a c b). now destruct box_passes.
  Qed.
End Boxes.
